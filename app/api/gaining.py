"""`gains`: which receivers could do better by lying while everyone else tells the truth."""

from collections.abc import Iterator
from dataclasses import dataclass, field

from matchproof.api import profiles
from matchproof.api.common import Data, MarketLike, Result, assuming, deadline_in
from matchproof.api.extremes import best_for
from matchproof.api.loading import market_of
from matchproof.api.manipulating import checked_claim
from matchproof.construct import manipulation
from matchproof.construct.gains import Finder
from matchproof.market.claims import Lying, Obstacle
from matchproof.market.errors import DisagreementError, InputError
from matchproof.market.formats.files import FilePath
from matchproof.market.formats.saving import write_atomically
from matchproof.market.lists import frozen
from matchproof.market.model import Market, Matching, Priorities, TieBreaking
from matchproof.market.names import Name
from matchproof.market.progress import announce
from matchproof.reading.gain_tables import write_gains
from matchproof.report.gains import gains_page
from matchproof.verifier.bounds.gains import Confirmed, Judge
from matchproof.verifier.sat.deadline import Deadline
from matchproof.verifier.stability import direct
from matchproof.verifier.stability.nearby import RefutedError
from matchproof.words import gains as words
from matchproof.words.changes import lie_of
from matchproof.words.gains import Gain


@dataclass(frozen=True)
class GainsResult(Result):
    """Each receiver is in `gainers`, with a report that drops the fewest, or in `cannot_gain`. Both are `verified`.

    `assumes` says in sentences what counts as a gain, and what the answer takes for granted.
    """

    gainers: dict[Name, Gain]
    cannot_gain: list[Name]
    reorder_only: bool
    verified: bool
    checked_by: str
    assumes: list[str]
    priorities: Priorities | None
    tie_breaking: TieBreaking | None
    _market: Market = field(repr=False, compare=False)  # Its matching is the truthful outcome.

    def explain(self, name: Name) -> list[str]:
        """Sentences that say whether one participant could gain, and how. A name on both sides means the receiver."""
        return words.explanation(self._market, vars(self), name)

    def save(self, path: FilePath) -> None:
        """Write a row for each receiver, as .csv, .tsv or .xlsx."""
        notes = [words.summary(self._market, vars(self)), *words.small_print(self._market)]
        write_gains(path, words.rows(self._market, vars(self)), notes)

    def save_report(self, path: FilePath) -> None:
        """Write one self-contained HTML page."""
        write_atomically(path, [gains_page(self._market, vars(self))])

    def save_certificate(self, receiver: Name, path: FilePath) -> None:
        """Write one gainer's lie as a certificate of `manipulate`, which `verify` reads.

        It shows that the report leads to its outcome, and that none leads to the same outcome by dropping fewer.
        """
        market, w = self._market, self._market.receivers.number(receiver)
        if (gain := self.gainers.get(market.receivers[w])) is None:
            raise InputError(f"{receiver!r} cannot gain, so there is no lie to certify")
        assert market.matching is not None
        target, lying = market.matching.copy(), Lying((w,), reorder_only=self.reorder_only)
        target[market.proposers.numbers(gain.losers)] = market.receivers.numbers(gain.losers.values())
        found = manipulation.cheapest_reports(market, target, lying)
        if isinstance(found, Obstacle):
            raise DisagreementError("manipulate finds no report that reaches the outcome of a gain")
        report = frozen(market.proposers.numbers(gain.report))
        profiles.save_certificate(checked_claim(market, target, lying, ({w: report}, found[1])), path)


def gains(
    market: MarketLike,
    *,
    receivers: Data | None = None,
    capacities: Data | None = None,
    reorder_only: bool = False,
    timeout: float | None = None,
) -> GainsResult:
    """For each receiver, whether some report would serve her better than the truth, if nobody else lies.

    She gains if, by her true list, her partners are seat by seat no worse and not the same. `reorder_only` lets nobody
    drop a proposer from her true list.

    >>> true_lists = {"X": ["a", "b"], "Y": ["b", "a"]}
    >>> gain = gains({"a": ["Y", "X"], "b": ["X", "Y"]}, receivers=true_lists).gainers["X"]
    >>> gain.report, gain.dropped, gain.partners
    (['a'], 1, ['a'])
    """
    loaded = market_of(market, receivers, capacities)
    deadline = deadline_in(timeout)
    announce("running deferred acceptance")
    truthful = best_for("proposers", loaded, "gains")
    gainers = dict(_confirmed(loaded, truthful, bool(reorder_only), deadline))
    others = [name for name in loaded.receivers.names if name not in gainers]
    checking = (True, direct.ENGINE, words.conditions(loaded), loaded.priorities, loaded.tie_breaking)
    return assuming(GainsResult(gainers, others, bool(reorder_only), *checking, loaded.with_matching(truthful)), loaded)


def _confirmed(
    market: Market, truthful: Matching, reorder_only: bool, deadline: Deadline
) -> Iterator[tuple[Name, Gain]]:
    deadline.remaining()
    finder, judge = Finder(market, truthful), Judge(market, truthful, reorder_only, deadline)
    for w, name in enumerate(market.receivers.names):
        announce(f"trying each {market.receivers.noun}", w, len(market.receivers))
        deadline.remaining()
        found = finder.cheapest_gain(w, reorder_only, deadline.remaining)
        try:
            gain = judge.answer(w, found.report, found.moves, found.rotations)
        except RefutedError as error:
            raise DisagreementError(f"the verifier rejects what gains found for {name!r}: {error}") from None
        if gain is not None:
            yield name, _named(market, w, gain)


def _named(market: Market, w: int, gain: Confirmed) -> Gain:
    named = market.proposers.named
    truth, report = named(market.true_lists("gains")[w]), named(gain.report.tolist())
    partners, before = named(gain.partners), named(gain.truthful_partners)
    lie = lie_of(market.receivers[w], truth, report, partners, before)
    losers = dict(market.name_pairs(sorted(gain.moves.items())))
    return Gain(report, gain.dropped, partners, before, losers, lie.change)
