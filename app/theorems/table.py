"""A sweep's records gathered into one row for each statement of the paper."""

from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from itertools import product
from typing import Any

from matchproof.theorems.census import market_count
from matchproof.theorems.journal import Records
from matchproof.theorems.plan import Reach, key_of, rows_of

CONFIRMED, REFUTED, FAILED, UNDECIDED = "confirmed", "refuted-as-stated", "FAILED", "undecided"
_EXPECTED_TO_FAIL = ("8.1 any", "8.2 any")


@dataclass(frozen=True)
class Row:
    key: str
    statement: str
    evidence: str
    scope: str
    cases: int
    status: str
    counterexample: dict[str, Any] | None


def _statements(reach: Reach) -> Iterator[tuple[str, str, str, str]]:
    """Each row's key, statement, evidence and scope. A table of version 1 reads as that release wrote it."""
    couples, census = f"every pattern, n <= {reach.max_n}", f"every market, n <= {reach.census_couples}"
    partial = f"{len(reach.census_shapes()) - reach.census_couples} shapes of census"
    singles = f"every blacklist on <= {reach.unmatched_pairs} pairs"
    if reach.version > 1:
        singles = f"every blacklist, {len(reach.theorem_7_shapes())} shapes"
    patterns, by_groups = f"every pattern, n <= {reach.pattern_couples}", "closed-group certificate"
    blocks = "every n from 21 to 1000" if reach.full else "n = " + ", ".join(str(n) for n, _ in reach.blocks())
    built, replayed, rechecked = "construction, verified", "construction, replayed", "Z3 profile, rechecked"
    control = "Control: loosened by one, a profile exists"
    yield "4 paper", "Theorem 4: paper keeps its bounds", built, census
    yield "4 optimal", "Perfect targets: optimal is the minimum", "Z3, definition", census
    yield "4 completed", "Their lists hold on completed lists too", built, census
    yield "corollary 1", "Corollary 1: the worst case is n - 1", "Z3, definition", census
    yield "5.1", "Theorem 5.1: exactly those sizes suffice", rechecked, couples
    defined = f"every pattern, n <= {reach.definition_couples}"
    yield "5.2 definition", "Theorem 5.2: those sizes are needed", "Z3, definition", defined
    remark = "Remark 1: even to be proposer-optimal" if reach.version == 1 else "Theorem 5.2, with Remark 1"
    yield "5.2 run", remark, "Z3, run", couples
    yield "5 control", control, rechecked, couples
    yield "5 certificate", "Theorem 5, both parts", by_groups, patterns
    yield "5 blocks", "Theorem 5, single blocks", by_groups, blocks
    yield "6 paper", "Theorem 6: paper keeps its bounds", built, partial
    yield "6 optimal", "Partial targets: optimal is the minimum", "Z3, definition", partial
    yield "6 completed", "Those lists hold on completed lists too", built, partial
    yield "corollary 2", "Corollary 2, floored at 0", "Z3, definition", partial
    yield "7.1", "Theorem 7.1: exactly those sizes suffice", rechecked, singles
    yield "7.2 definition", "Theorem 7.2: those blacklists are needed", "Z3, definition", singles
    yield "7.2 run", "Its remark: even to be proposer-optimal", "Z3, run", singles
    yield "7 control", control, rechecked, singles
    wider = f"every pattern, n <= {reach.partial_pattern_couples}"
    yield "7 pattern.1", "Theorem 7.1, one unmatched a side", rechecked, wider
    yield "7 pattern.2 definition", "Theorem 7.2, one unmatched a side", "Z3, definition", wider
    yield "7 pattern control", control, rechecked, wider
    yield "7 certificate", "Theorem 7, one unmatched a side", by_groups, patterns
    yield "certificate control", "Control: a spoilt certificate is rejected", by_groups, patterns
    conditions = (("any", "as stated", 2), ("tails", "if others divorce tails", reach.proposition_couples))
    for (others, condition, size), part in product(conditions, (1, 2)):
        yield f"8.{part} {others}", f"Proposition 8.{part} {condition}", "exhaustive replay", f"n <= {size}"
    yield "9", "Theorem 9: one divorce each, n - 1 in all", replayed, census
    yield "9 at once", "Theorem 9, if divorces may come at once", replayed, census
    yield "9 partial", "Its remark on partial targets", replayed, partial
    yield "9 remark", "Its remark on partial targets, where built", replayed, partial
    yield "10 search", "Theorem 10: n - 1 divorces are needed", "breadth-first search", f"n <= {reach.divorce_couples}"
    yield "10 z3", "Theorem 10, second opinion", "Z3, bounded model", f"n <= {reach.census_couples}"
    yield (
        "10 search at once",
        "Theorem 10, if divorces may come at once",
        "breadth-first search",
        f"n <= {reach.at_once_couples}",
    )
    yield "10 z3 at once", "The same, second opinion", "Z3, bounded model", f"n <= {reach.census_couples}"
    yield (
        "10 control",
        "Control: n - 1 divorces are enough",
        "both of those" if reach.version == 1 else "all of those",
        "the same markets",
    )
    yield "11", "Theorem 11: the online strategy", built, f"distinct first choices, n <= {reach.census_couples}"
    yield "liars", "The fewest liars: manipulate is cheapest", "Z3, run", f"random markets, n <= {reach.liar_couples}"


class Table:
    """A failure counts even in a record that lies outside the reach."""

    def __init__(self, reach: Reach, records: Records) -> None:
        self._reach = reach
        cases: Counter[str] = Counter()
        self._tally: Counter[str] = Counter()
        counterexamples: dict[str, Any] = {}
        self.undecided: list[dict[str, Any]] = []
        for task in reach.tasks():
            record: dict[str, Any] = records.get(key_of(task), {"task": task, "undecided": "not run"})
            cases.update(record.get("cases", {}))
            self._tally.update(record.get("tally", {}))
            counterexamples = {**record.get("counterexamples", {}), **counterexamples}
            if "undecided" in record:
                self.undecided.append({"task": task, "reason": record["undecided"]})
        for record in records.values():
            counterexamples = {**record.get("counterexamples", {}), **counterexamples}
        open_rows = {row for entry in self.undecided for row in rows_of(entry["task"])}
        self.census = [self._distribution(shape) for shape in reach.census_shapes()]
        if open_rows & {"4 optimal", "6 optimal"}:
            open_rows.add("corollary 1")
        else:
            self._judge_census(cases, counterexamples)

        self.rows = []
        for key, statement, evidence, scope in _statements(reach):
            if key in counterexamples:
                status = REFUTED if key in _EXPECTED_TO_FAIL else FAILED
            elif key == "9 remark" and reach.version > 1:
                continue  # "9 partial" covers its markets and the rest.
            elif key in open_rows:
                status = UNDECIDED
            elif cases[key]:
                status = FAILED if key in _EXPECTED_TO_FAIL else CONFIRMED
            else:
                continue  # No task within the reach fills it.
            self.rows.append(Row(key, statement, evidence, scope, cases[key], status, counterexamples.get(key)))

    def _judge_census(self, cases: Counter[str], counterexamples: dict[str, Any]) -> None:
        """Each shape must have all its markets, and the worst of a perfect one must be Corollary 1's."""
        for shape, entry in zip(self._reach.census_shapes(), self.census, strict=True):
            whole = entry["markets"] == market_count(shape)
            if shape[1:] == (0, 0):
                cases["corollary 1"] += entry["markets"]
                if not whole or max(entry["minimum"]) != entry["couples"] - 1:
                    counterexamples.setdefault("corollary 1", entry)
            elif not whole:
                counterexamples.setdefault("6 optimal", entry)

    def _distribution(self, shape: tuple[int, int, int]) -> dict[str, Any]:
        prefix = "{} {} {} minimum ".format(*shape)
        minimum = {int(key.removeprefix(prefix)): n for key, n in self._tally.items() if key.startswith(prefix)}
        return {
            **dict(zip(("couples", "unmatched_proposers", "unmatched_receivers"), shape, strict=True)),
            "markets": sum(minimum.values()),
            "representatives": self._tally["{} {} {} representatives".format(*shape)],
            "minimum": dict(sorted(minimum.items())),
            "paper_above_minimum": self._tally["{} {} {} paper above".format(*shape)],
        }

    @property
    def confirmed(self) -> bool | None:
        if any(row.status == FAILED for row in self.rows):
            return False
        return None if self.undecided else True

    def markdown(self) -> list[str]:
        lines = _aligned(
            [("statement", "evidence", "scope", "cases", "result")]
            + [(row.statement, row.evidence, row.scope, f"{row.cases:,}", row.status) for row in self.rows]
        )
        lines += ["", "The census, where a shape is couples + unmatched proposers + unmatched receivers:", ""]
        census = [("shape", "markets", "representatives run", "least total: markets", "paper above it")] + [
            (
                "{couples} + {unmatched_proposers} + {unmatched_receivers}".format(**entry),
                f"{entry['markets']:,}",
                f"{entry['representatives']:,}",
                "; ".join(f"{total}: {count:,}" for total, count in entry["minimum"].items()),
                f"{entry['paper_above_minimum']:,}",
            )
            for entry in self.census
        ]
        lines += _aligned([(*row[:2], *row[3:]) for row in census] if self._reach.version == 1 else census)
        if self._reach.version > 1:
            repeated = self._tally["repeated divorces"]
            return [
                *lines,
                "",
                f"In {repeated:,} of these markets, `divorces` has some receiver divorce more than once.",
            ]
        refused = self._tally["divorces refused"]
        return [*lines, "", f"`divorces` refused {refused:,} of these markets, all with a receiver to stay unmatched."]


def _aligned(rows: Sequence[Sequence[str]]) -> list[str]:
    widths = [max(map(len, column)) for column in zip(*rows, strict=True)]
    lines = [
        "| " + " | ".join(cell.ljust(width) for cell, width in zip(row, widths, strict=True)) + " |" for row in rows
    ]
    return [lines[0], "|" + "|".join("-" * (width + 2) for width in widths) + "|", *lines[1:]]
