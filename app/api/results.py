"""What each participant got from a matching, and why a proposer did not get more."""

from collections import Counter
from collections.abc import Iterator

import numpy as np

from matchproof.market.errors import InputError
from matchproof.market.formats.files import FilePath
from matchproof.market.formats.result_tables import write_results
from matchproof.market.lists import Ints
from matchproof.market.model import NOBODY
from matchproof.market.names import Name, suggestion
from matchproof.market.profile import REFUSED
from matchproof.verifier.stability.ties import Standing

# The page of an audit fills in these same sentences.
SENTENCES = {
    "got": "{name} got {receiver}, his choice {choice}.",
    "got unlisted": "{name} was given {receiver}, whom he does not list.",
    "unmatched": "{name} was not matched.",
    "no better": "He ranks nobody higher.",
    "no seats": "{receiver}, his choice {choice}, has no seats.",
    "not listed": "{receiver}, his choice {choice}, does not list him.",
    "free seat": "{receiver}, his choice {choice}, lists him and has a free seat, so he should have got it.",
    "passed over": "{receiver}, his choice {choice}, took someone of lower priority than his {priority}, so he should "
    "have got that seat.",
    "lost a tie": "{receiver}, his choice {choice}, is full. His priority there, {priority}, is the cut-off, so he "
    "lost a tie.",
    "outranked": "{receiver}, his choice {choice}, is full of higher priorities, down to a cut-off of {cutoff}. His "
    "priority there is {priority}.",
}
REASONS = list(SENTENCES)[4:]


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


def explanation(standing: Standing, name: Name) -> list[str]:
    """A name that both sides have means the proposer."""
    market = standing.tied.market
    if name not in market.proposers and name in market.receivers:
        return [receiver_sentence(standing, market.receivers.number(name))]
    try:
        return list(_of_proposer(standing, market.proposers.number(name)))
    except InputError:
        hint = suggestion(name, market.proposers.names) or suggestion(name, market.receivers.names)
        raise InputError(f"--explain: {name!r} is not a participant{hint}") from None


def _of_proposer(standing: Standing, proposer: int) -> Iterator[str]:
    market, partner, tier = standing.tied.market, standing.tied.partners[proposer], standing.choice[proposer]
    got = "unmatched" if partner == NOBODY else "got unlisted" if tier == REFUSED else "got"
    receiver = None if partner == NOBODY else market.receivers[partner]
    yield SENTENCES[got].format(name=market.proposers[proposer], receiver=receiver, choice=tier + 1)
    entries = np.flatnonzero(standing.better & (standing.proposers == proposer))
    for entry, reason in zip(entries, reasons(standing, entries), strict=True):
        w = standing.receivers[entry]
        numbers = {
            "choice": standing.tied.proposer_tiers[entry],
            "priority": standing.priority[entry],
            "cutoff": standing.cutoff[w],
        }
        yield SENTENCES[REASONS[reason]].format(
            receiver=market.receivers[w], **{k: int(n) + 1 for k, n in numbers.items()}
        )
    if got == "got" and not len(entries):
        yield SENTENCES["no better"]


def receiver_sentence(standing: Standing, receiver: int) -> str:
    market, cutoff = standing.tied.market, standing.cutoff[receiver]
    filled, seats = standing.loads[receiver], market.capacities[receiver]
    text = f"The receiver {market.receivers[receiver]} filled {filled:,} of {seats:,} seats"
    return text + (f", down to priority {cutoff + 1}." if 0 <= cutoff != REFUSED else ".")


def save_results(standing: Standing, path: FilePath) -> None:
    market = standing.tied.market
    choices = [None if tier == REFUSED else tier + 1 for tier in standing.choice.tolist()]
    pairs = market.name_matching(standing.tied.partners).items()
    proposers = [(str(m), None if w is None else str(w), n) for (m, w), n in zip(pairs, choices, strict=True)]
    figures = (map(str, market.receivers.names), market.capacities.tolist(), standing.loads.tolist(), cutoffs(standing))
    write_results(path, proposers, list(zip(*figures, strict=True)), market.provenance())
