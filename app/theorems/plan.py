"""Which tasks a sweep consists of, and running one of them."""

import json
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from functools import cache
from itertools import product
from typing import Any, NamedTuple

from matchproof.market.errors import UndecidedError
from matchproof.theorems import census, divorce_theorems, liars, tightness
from matchproof.theorems.outcome import SOME, Outcome, Rows, Task
from matchproof.verifier.sat.deadline import Deadline

VERSION = 3
MOST_COUPLES = 20


class _Kind(NamedTuple):
    """`rows` takes a task's parameters. It gives the rows that the task fills, with their cases."""

    run: Callable[..., None]
    rows: Callable[..., Rows]


_KINDS = {
    "theorem 5": _Kind(tightness.theorem_5, tightness.theorem_5_rows),
    "theorem 7": _Kind(tightness.theorem_7, tightness.theorem_7_rows),
    "theorem 7 pattern": _Kind(tightness.theorem_7_pattern, tightness.theorem_7_pattern_rows),
    "patterns": _Kind(tightness.certified_patterns, tightness.certified_patterns_rows),
    "blocks": _Kind(tightness.certified_blocks, tightness.certified_blocks_rows),
    "census": _Kind(census.census, census.census_rows),
    "completed": _Kind(census.completed, census.completed_rows),
    "divorces": _Kind(divorce_theorems.whole_census, divorce_theorems.whole_census_rows),
    "liars": _Kind(liars.fewest_liars, lambda *_: {"liars": liars.MARKETS_IN_A_TASK}),
    "theorem 10": _Kind(divorce_theorems.theorem_10, lambda _, method: {f"10 {method}": 1, "10 control": 1}),
    "proposition 8": _Kind(
        divorce_theorems.proposition_8, lambda _, others, *__: dict.fromkeys((f"8.1 {others}", f"8.2 {others}"), SOME)
    ),
}


@dataclass(frozen=True)
class Reach:
    """How far each family is followed. `max_n` scales them all, and `full` widens the secondary ones.

    A later `version` adds kinds of task. A task's key never changes its meaning, so old results stay good.
    """

    max_n: int
    full: bool = False
    version: int = VERSION

    @property
    def definition_couples(self) -> int:
        return min(self.max_n, {1: MOST_COUPLES, 2: 8}.get(self.version, 12))

    @property
    def partial_pattern_couples(self) -> int:
        return min(self.max_n, 10) if self.version > 2 else 0

    @property
    def census_couples(self) -> int:
        return min(self.max_n, 4)

    @property
    def divorce_couples(self) -> int:
        return min(self.max_n + 2, 8 if self.full else 7)

    @property
    def at_once_couples(self) -> int:
        return min(self.max_n + 1, 7 if self.full else 6)

    @property
    def liar_couples(self) -> int:
        return min(self.max_n + 1, 8)

    @property
    def pattern_couples(self) -> int:
        return min(4 * self.max_n, 20)

    @property
    def unmatched_pairs(self) -> int:
        """Theorem 7 takes every blacklist of the unmatched, so its cases double with each such pair."""
        return min(2 * self.max_n - 2, 10 if self.full else 4)

    @property
    def partial_markets(self) -> int:
        """The most markets that a shape in the census of partial targets may have."""
        return 20_000 if self.full else 500

    @property
    def proposition_couples(self) -> int:
        return 3 if self.full and self.max_n > 2 else 2

    def blocks(self) -> list[tuple[int, int]]:
        if self.full:
            return [(first, first + 9) for first in range(21, 1001, 10)]
        return [(couples, couples) for couples in (30, 100, 300, 1000)]

    def _partial_shapes(self, longest_side: int) -> Iterator[tuple[int, int, int]]:
        for couples, proposers, receivers in product(range(longest_side + 1), repeat=3):
            sides = (couples + proposers, couples + receivers)
            if (proposers or receivers) and min(sides) > 0 and max(sides) <= longest_side:
                yield couples, proposers, receivers

    def census_shapes(self) -> list[census.Shape]:
        partial = [
            s for s in self._partial_shapes(self.census_couples) if census.market_count(s) <= self.partial_markets
        ]
        return [(couples, 0, 0) for couples in range(1, self.census_couples + 1)] + partial

    def theorem_7_shapes(self) -> list[census.Shape]:
        return [
            shape
            for shape in self._partial_shapes(min(self.max_n, 6))
            if _unmatched_pairs(*shape) <= self.unmatched_pairs and shape[0] <= (5 if self.full else 3)
        ]

    def tasks(self) -> list[Task]:
        """The costliest come first, so that no core is left with a long one at the end."""
        tasks: list[Task] = []
        for couples in range(self.max_n, 0, -1):
            levels = ("definition", "run") if couples <= self.definition_couples else ("run",)
            for sizes, level in product(reversed(list(tightness.patterns(couples))), levels):
                tasks.append(["theorem 5", couples, sizes, level])
        for couples in range(self.partial_pattern_couples, 0, -1):
            tasks += [["theorem 7 pattern", couples, sizes] for sizes in reversed(list(tightness.patterns(couples)))]
        tasks += [["theorem 10", couples, "search"] for couples in range(self.divorce_couples, 1, -1)]
        tasks += [["theorem 10", couples, "z3"] for couples in range(self.census_couples, 1, -1)]
        tasks += [["patterns", couples] for couples in range(self.pattern_couples, 0, -1)]
        tasks += [["blocks", first, last] for first, last in self.blocks()]
        for shape in self.theorem_7_shapes():
            parts = max(1, 2 ** _unmatched_pairs(*shape) // 16)
            tasks += [["theorem 7", *shape, part, parts] for part in range(parts)]
        tasks += [["proposition 8", 2, others, 0, 25] for others in ("any", "tails")]
        if self.proposition_couples == 3:
            tasks += [["proposition 8", 3, "tails", first, first + 4] for first in range(0, 216, 4)]
        if self.version > 1:
            tasks += [["theorem 10", couples, "search at once"] for couples in range(self.at_once_couples, 1, -1)]
            tasks += [["theorem 10", couples, "z3 at once"] for couples in range(self.census_couples, 1, -1)]
            seeds = range(20 if self.full else 2)
            tasks += [["liars", size, seed] for size in range(self.liar_couples, 1, -1) for seed in seeds]
        for kind, shape in product(
            ("census",) if self.version == 1 else ("census", "completed", "divorces"), self.census_shapes()
        ):
            tasks += [[kind, *shape, part] for part in range(census.part_count(shape))]
        return tasks


def _unmatched_pairs(couples: int, proposers: int, receivers: int) -> int:
    return proposers * (couples + receivers) + receivers * (couples + proposers)


def key_of(task: Task) -> str:
    return json.dumps(task)


@cache
def _known_keys() -> frozenset[str]:
    reaches = (Reach(MOST_COUPLES, full, version) for full in (False, True) for version in range(1, VERSION + 1))
    return frozenset(key_of(task) for reach in reaches for task in reach.tasks())


def is_task(task: Task) -> bool:
    return key_of(task) in _known_keys()


def rows_of(task: Task) -> Rows:
    return _KINDS[task[0]].rows(*task[1:])


def run_task(task: Task, timeout: float | None) -> dict[str, Any]:
    outcome = Outcome()
    try:
        _KINDS[task[0]].run(outcome, Deadline(timeout), *task[1:])
    except (UndecidedError, MemoryError) as error:
        reason = str(error) if isinstance(error, UndecidedError) else "out of memory"
        # A counterexample already in hand stands, however the rest of the task would have gone.
        if not outcome.counterexamples:
            return {"task": task, "undecided": reason}
        return {**outcome.document(task), "undecided": reason}
    return outcome.document(task)
