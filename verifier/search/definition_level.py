"""The `definition` level: the target is stable, and each rival matching that turns up is not.

Every constraint is an instance of the definition of "only stable matching", so a refutation is sound
whichever rivals it happens to use.
"""

from collections import Counter
from collections.abc import Sequence

from matchproof.market.errors import DisagreementError
from matchproof.market.model import NOBODY
from matchproof.verifier.sat.formula import FALSE
from matchproof.verifier.search.profiles import UnknownProfile

ASSUMES = "the definition of stability, and nothing else"


class DefinitionLevel:
    def __init__(self, unknown: UnknownProfile) -> None:
        self.unknown = unknown
        self.rivals: list[Sequence[int]] = []
        self._capacities: list[int] = unknown.market.capacities.tolist()
        self._upsets: dict[tuple[int, tuple[int, ...], tuple[int, ...]], int] = {}
        self._target: list[int] = unknown.target.tolist()
        for upset in self._ways_to_upset(self._target):
            unknown.formula.add(-upset)

    def rule_out(self, rival: Sequence[int]) -> None:
        """Demand that `rival` is not stable. Anything but another matching is refused as unsound."""
        lists = self.unknown.lists
        if (
            len(rival) != len(lists)
            or list(rival) == self._target
            or any(own != NOBODY and own not in choices for own, choices in zip(rival, lists, strict=True))
            or any(own != NOBODY and load > self._capacities[own] for own, load in Counter(rival).items())
        ):
            raise DisagreementError(f"{list(rival)} is not a matching that could rival the target")
        self.rivals.append(rival)
        self.unknown.formula.add(*self._ways_to_upset(rival))

    def _ways_to_upset(self, matching: Sequence[int]) -> list[int]:
        partners: list[list[int]] = [[] for _ in self._capacities]
        suitors: list[list[int]] = [[] for _ in self._capacities]
        for proposer, choices in enumerate(self.unknown.lists):
            for receiver in choices:
                if receiver == matching[proposer]:
                    partners[receiver].append(proposer)
                    break
                suitors[receiver].append(proposer)
        return [self._upset(w, tuple(partners[w]), tuple(suitors[w])) for w in range(len(partners))]

    def _upset(self, receiver: int, partners: tuple[int, ...], suitors: tuple[int, ...]) -> int:
        """The variable "she blacklists one of these partners, or blocks with one of these suitors".

        Many rivals put a receiver in the same position. Naming it once lets Z3 reason about them together.
        """
        key = (receiver, partners, suitors)
        if key not in self._upsets:
            formula, prefers = self.unknown.formula, self.unknown.prefers[receiver]
            seats = [*partners, NOBODY] if len(partners) < self._capacities[receiver] else partners
            reasons = [prefers[NOBODY, partner] for partner in partners]
            reasons += [prefers[suitor, seat] for suitor in suitors for seat in seats]
            self._upsets[key] = upset = (
                FALSE
                if not reasons
                else formula.variable(
                    f"w{receiver} upsets any matching that gives her the proposers {list(partners)} "
                    f"while {list(suitors)} prefer her"
                )
            )
            formula.add(-upset, *reasons)
            for reason in reasons:
                formula.add(upset, -reason)
        return self._upsets[key]
