"""What each participant got from a matching, and why a proposer did not get more."""

from collections import Counter
from collections.abc import Iterator

import numpy as np

from matchproof.market.lists import Ints
from matchproof.market.model import NOBODY
from matchproof.market.profile import REFUSED
from matchproof.verifier.stability.ties import Standing

REASONS = ("no seats", "not listed", "free seat", "passed over", "lost a tie", "outranked")


def choice_counts(standing: Standing) -> dict[str, int]:
    """How many got their choice 1, 2 and so on. Tied receivers are one choice."""
    counts = Counter(standing.choice[standing.tied.partners != NOBODY].tolist())
    found = {"unlisted" if tier == REFUSED else str(tier + 1): count for tier, count in sorted(counts.items())}
    return {**found, "unmatched": int((standing.tied.partners == NOBODY).sum())}


def cutoffs(standing: Standing) -> list[int | None]:
    """The priority, from 1, of each full receiver's last partner. One with a free seat turns nobody away."""
    shown = ~standing.free & (standing.cutoff >= 0) & (standing.cutoff != REFUSED)
    return [tier + 1 if has else None for tier, has in zip(standing.cutoff.tolist(), shown.tolist(), strict=True)]


def reasons(standing: Standing, entries: Ints) -> Ints:
    """For entries that a proposer prefers to his lot, the number in REASONS of why he is not there."""
    receivers, priority = standing.receivers[entries], standing.priority[entries]
    cutoff, seats = standing.cutoff[receivers], standing.tied.market.capacities[receivers]
    causes = [seats == 0, priority == REFUSED, standing.free[receivers], priority < cutoff, priority == cutoff]
    return np.select(causes, list(range(len(causes))), len(causes))


def last_priority(standing: Standing, receiver: int) -> int | None:
    """That of her worst partner, from 1, if she has one and lists him."""
    tier = int(standing.cutoff[receiver])
    return tier + 1 if 0 <= tier != REFUSED else None


def account(standing: Standing, proposer: int) -> Iterator[tuple[str, dict[str, object]]]:
    """What he got, and then the reason and the figures for each receiver whom he prefers."""
    names, partner, tier = standing.tied.market.receivers, standing.tied.partners[proposer], standing.choice[proposer]
    got = "unmatched" if partner == NOBODY else "got unlisted" if tier == REFUSED else "got"
    yield got, {"receiver": None if partner == NOBODY else names[partner], "choice": int(tier) + 1}
    entries = np.flatnonzero(standing.better & (standing.proposers == proposer))
    for entry, reason in zip(entries, reasons(standing, entries), strict=True):
        w = standing.receivers[entry]
        tiers = {
            "choice": standing.tied.proposer_tiers[entry],
            "priority": standing.priority[entry],
            "cutoff": standing.cutoff[w],
        }
        yield REASONS[reason], {"receiver": names[w], **{key: int(tier) + 1 for key, tier in tiers.items()}}
    if got == "got" and not len(entries):
        yield "no better", {}
