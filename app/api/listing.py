"""Many stable matchings of one market, kept as the partners of those who differ between them."""

import sys
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from itertools import count, groupby, islice, pairwise

import numpy as np

from matchproof.api.extremes import best_for
from matchproof.construct import rotations
from matchproof.market import limits
from matchproof.market.errors import DisagreementError
from matchproof.market.lists import Ints
from matchproof.market.model import NOBODY, Market, Matching
from matchproof.market.names import Name
from matchproof.market.progress import announce
from matchproof.verifier.sat.deadline import Deadline
from matchproof.verifier.stability import engines, reduction

Named = dict[Name, Name | None]

_FEW_PAIRS = 1_000_000


class Listing:
    """Each of `parts` holds the partners of the `movers`. Everyone else has his partner in `base`."""

    def __init__(self, market: Market, base: Matching, movers: Ints, parts: Sequence[Ints]) -> None:
        self._market, self._movers = market, movers
        self._parts = sorted(parts, key=lambda part: (part + 1).astype(">u4").tobytes())
        self._first = base.copy()
        self._first[movers] = self._parts[0]
        self.pairs = len(parts) * len(base)

    def __len__(self) -> int:
        return len(self._parts)

    def __iter__(self) -> Iterator[Named]:
        matching = self._market.name_matching(self._first)  # Copying a dict is quicker than building one.
        for moves in self._moves():
            matching.update(self._market.name_pairs(moves))
            yield matching.copy()

    def _moves(self) -> Iterator[list[tuple[int, int]]]:
        """From the matching before. Stable matchings match the same proposers, so nobody moves to being unmatched."""
        for before, part in pairwise([self._parts[0], *self._parts]):
            changed = np.flatnonzero(part != before)
            yield list(zip(self._movers[changed].tolist(), part[changed].tolist(), strict=True))

    def differing(self, other: Matching) -> list[int]:
        """Those whose partner in some listed matching is not that in `other`."""
        differs = self._first != other
        for part in self._parts:
            differs[self._movers] |= part != other[self._movers]
        found: list[int] = np.flatnonzero(differs).tolist()
        return found

    def texts(self, proposers: Iterable[int], show: Callable[[Name, Name | None], str]) -> Iterator[str]:
        """Each matching as the pairs of these proposers, among whom must be all who move, with commas between."""
        names, partners, moving = self._market.proposers.names, self._market.receivers.names, set(self._movers.tolist())
        row, places = list[str](), dict[int, int]()
        for moves, run in groupby(proposers, moving.__contains__):
            pairs = {m: show(names[m], None if (w := self._first[m]) == NOBODY else partners[w]) for m in run}
            places.update(zip(pairs if moves else (), count(len(row))))
            row += pairs.values() if moves else [", ".join(pairs.values())]
        for changes in self._moves():
            for m, w in changes:
                row[places[m]] = show(names[m], partners[w])
            yield ", ".join(row)


class SpelledOutOnUse:
    """A field that is given a listing and reads as a list of dicts. A large one takes its memory only if it is read."""

    def __get__(self, result: object, _: type) -> list[Named] | None:
        if result is not None and isinstance(given := vars(result)["matchings"], Listing):
            vars(result)["matchings"] = list(given)
        found: list[Named] | None = None if result is None else vars(result)["matchings"]
        return found

    def __set__(self, result: object, given: Listing | list[Named] | None) -> None:
        small = isinstance(given, Listing) and given.pairs <= _FEW_PAIRS
        vars(result)["matchings"] = list(given) if small and given else given


def by_z3(market: Market, limit: int, deadline: Deadline) -> tuple[Listing, bool]:
    """Up to `limit` of them, and whether that is all."""
    found = engines.stable_matchings(market, limit + 1, deadline)
    return Listing(market, found[0], np.arange(len(found[0])), found[:limit]), len(found) <= limit


def among_movers(market: Market, known: Mapping[str, Matching], limit: int, deadline: Deadline) -> tuple[Listing, bool]:
    """The same for a large market. Rotations find them far sooner than Z3, which is left to show that that is all."""
    extremes = (
        known[side] if side in known else best_for(side, market, "solve") for side in ("proposers", "receivers")
    )
    small = reduction.reduced(market, *extremes)
    is_stable = reduction.stability_test(market, small.best)
    seen: dict[bytes, None] = {}

    def parts() -> list[Ints]:
        return [np.frombuffer(part, np.int32) for part in seen]

    def accept(found: Iterable[Matching]) -> None:
        for part in islice(found, min(limit + 1 - len(seen), sys.maxsize)):
            announce("listing stable matchings", len(seen))
            deadline.remaining()
            pairs = len(seen) * len(market.proposers)
            limits.require_within(pairs, limits.WRITTEN_ENTRIES, "pairs to list", "lower --limit")
            if not is_stable(small.whole(part)):
                raise DisagreementError("a stable matching of the reduced market is not one of the whole")
            seen[part.astype(np.int32).tobytes()] = None

    accept(rotations.stable_matchings_from(small.market, small.best[small.movers]))
    if len(seen) <= limit:
        accept(engines.stable_matchings(small.market, limit + 1 - len(seen), deadline, parts()))
    return Listing(market, small.best, small.movers, parts()[:limit]), len(seen) <= limit
