"""What each participant got from a matching, and why a proposer did not get more."""

from collections import Counter
from collections.abc import Iterator

import numpy as np

from matchproof.market.lists import Ints
from matchproof.market.model import NOBODY
from matchproof.market.profile import REFUSED
from matchproof.verifier.stability.ties import Standing

REASONS = (
    "no seats",
    "not listed",
    "free seat",
    "passed over",
    "lost a tie",
    "outranked",
    "lost the draw",
    "won the draw",
)


def choice_counts(standing: Standing) -> dict[str, int]:
    """How many got their choice 1, 2 and so on. Tied receivers are one choice."""
    return counts_of(standing.choice[standing.tied.partners != NOBODY], len(standing.choice))


def counts_of(tiers: Ints, proposers: int) -> dict[str, int]:
    """The same from the tier of each matched proposer's partner."""
    counts = sorted(Counter(tiers.tolist()).items())
    found = {"unlisted" if tier == REFUSED else str(tier + 1): count for tier, count in counts}
    return {**found, "unmatched": proposers - len(tiers)}


def cutoffs(standing: Standing) -> list[int | None]:
    """The priority, from 1, of each full receiver's last partner. One with a free seat turns nobody away."""
    shown = ~standing.free & (standing.cutoff >= 0) & (standing.cutoff != REFUSED)
    return [tier + 1 if has else None for tier, has in zip(standing.cutoff.tolist(), shown.tolist(), strict=True)]


def reasons(standing: Standing, entries: Ints) -> Ints:
    """For entries that a proposer prefers to his lot, the number in REASONS of why he is not there."""
    receivers, priority = standing.receivers[entries], standing.priority[entries]
    cutoff, seats = standing.cutoff[receivers], standing.tied.market.capacities[receivers]
    causes = [seats == 0, priority == REFUSED, standing.free[receivers], priority < cutoff, priority == cutoff]
    found = np.select(causes, list(range(len(causes))), len(causes))
    if standing.tied.lottery:
        own, last = draws(standing)[entries], last_draws(standing)[receivers]
        tie = (found == REASONS.index("lost a tie")) & (own != last)
        found[tie] = np.where(own > last, REASONS.index("lost the draw"), REASONS.index("won the draw"))[tie]
    return found


def draws(standing: Standing) -> Ints:
    """Each entry's place in the lottery, of which there must be one."""
    lottery = standing.tied.lottery
    assert lottery is not None
    return np.append(lottery.places, len(lottery.numbers))[standing.her_entry]


def last_draws(standing: Standing) -> Ints:
    """For each receiver, the last place in the lottery among her partners at the cut-off, or -1."""
    last = np.full(len(standing.loads), -1)
    lowest = standing.own & (standing.priority == standing.cutoff[standing.receivers])
    np.maximum.at(last, standing.receivers[lowest], draws(standing)[lowest])
    return last


def last_numbers(standing: Standing) -> list[str | None]:
    """Those places as lottery numbers."""
    if not (lottery := standing.tied.lottery):
        return [None] * len(standing.loads)
    return [None if place < 0 else lottery.text(place) for place in last_draws(standing).tolist()]


def numbers_of(standing: Standing, entries: Ints) -> list[str | None]:
    lottery = standing.tied.lottery
    return list(map(lottery.text, draws(standing)[entries].tolist())) if lottery else [None] * len(entries)


def shared_numbers(standing: Standing) -> list[str | None]:
    """Each proposer's lottery number, if he has one for all receivers."""
    lottery, count = standing.tied.lottery, len(standing.choice)
    if not lottery or not lottery.shared:
        return [None] * count
    places = np.full(count, len(lottery.numbers))
    places[standing.tied.receiver_lists.items] = lottery.places
    return list(map(lottery.text, places.tolist()))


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
    if own := shared_numbers(standing)[proposer]:
        yield "number", {"number": own}
    last = last_numbers(standing)
    for entry, reason, number in zip(entries, reasons(standing, entries), numbers_of(standing, entries), strict=True):
        w = standing.receivers[entry]
        tiers = {
            "choice": standing.tied.proposer_tiers[entry],
            "priority": standing.priority[entry],
            "cutoff": standing.cutoff[w],
        }
        drawn = {"number": number, "last": last[w]}
        yield REASONS[reason], {"receiver": names[w], **drawn, **{key: int(tier) + 1 for key, tier in tiers.items()}}
    if got == "got" and not len(entries):
        yield "no better", {}
