"""A sweep's records gathered into one row for each statement of the paper."""

from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from typing import Any

from matchproof.theorems.census import market_count
from matchproof.theorems.journal import Records, key_of
from matchproof.theorems.plan import Reach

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


def _statements(reach: Reach) -> Iterator[tuple[str, str, str, str, str]]:
    """Each row's key, the kind of task that feeds it, its statement, its evidence and its scope."""
    couples, census = f"every pattern, n <= {reach.max_n}", f"every market, n <= {reach.census_couples}"
    partial = f"{len(reach.census_shapes()) - reach.census_couples} shapes of census"
    singles = f"every blacklist on <= {reach.unmatched_pairs} pairs"
    patterns, by_groups = f"every pattern, n <= {reach.pattern_couples}", "closed-group certificate"
    blocks = "every n from 21 to 1000" if reach.full else "n = " + ", ".join(str(n) for n, _ in reach.blocks())
    yield "4 paper", "census", "Theorem 4: paper keeps its bounds", "construction, verified", census
    yield "4 optimal", "census", "Perfect targets: optimal is the minimum", "Z3, definition", census
    yield "corollary 1", "census", "Corollary 1: the worst case is n - 1", "Z3, definition", census
    yield "5.1", "theorem 5", "Theorem 5.1: exactly those sizes suffice", "Z3 profile, rechecked", couples
    yield "5.2 definition", "theorem 5", "Theorem 5.2: those sizes are needed", "Z3, definition", couples
    yield "5.2 run", "theorem 5", "Remark 1: even to be proposer-optimal", "Z3, run", couples
    yield ("5 control", "theorem 5", "Control: loosened by one, a profile exists", "Z3 profile, rechecked", couples)
    yield "5 certificate", "patterns", "Theorem 5, both parts", by_groups, patterns
    yield "5 blocks", "blocks", "Theorem 5, single blocks", by_groups, blocks
    yield "6 paper", "census", "Theorem 6: paper keeps its bounds", "construction, verified", partial
    yield "6 optimal", "census", "Partial targets: optimal is the minimum", "Z3, definition", partial
    yield "corollary 2", "census", "Corollary 2, floored at 0", "Z3, definition", partial
    yield "7.1", "theorem 7", "Theorem 7.1: exactly those sizes suffice", "Z3 profile, rechecked", singles
    yield "7.2 definition", "theorem 7", "Theorem 7.2: those blacklists are needed", "Z3, definition", singles
    yield "7.2 run", "theorem 7", "Its remark: even to be proposer-optimal", "Z3, run", singles
    yield ("7 control", "theorem 7", "Control: loosened by one, a profile exists", "Z3 profile, rechecked", singles)
    yield "7 certificate", "patterns", "Theorem 7, one unmatched a side", by_groups, patterns
    yield "certificate control", "patterns", "Control: a spoilt certificate is rejected", by_groups, patterns
    for others, condition, size in (
        ("any", "as stated", 2),
        ("tails", "if others divorce tails", reach.proposition_couples),
    ):
        for part in (1, 2):
            yield (
                f"8.{part} {others}",
                "proposition 8",
                f"Proposition 8.{part} {condition}",
                "exhaustive replay",
                f"n <= {size}",
            )
    yield "9", "census", "Theorem 9: one divorce each, n - 1 in all", "construction, replayed", census
    yield ("9 remark", "census", "Its remark on partial targets, where built", "construction, replayed", partial)
    yield (
        "10 search",
        "theorem 10",
        "Theorem 10: n - 1 divorces are needed",
        "breadth-first search",
        f"n <= {reach.divorce_couples}",
    )
    yield ("10 z3", "theorem 10", "Theorem 10, second opinion", "Z3, bounded model", f"n <= {reach.census_couples}")
    yield ("10 control", "theorem 10", "Control: n - 1 divorces are enough", "both of those", "the same markets")
    yield (
        "11",
        "census",
        "Theorem 11: the online strategy",
        "construction, verified",
        f"distinct first choices, n <= {reach.census_couples}",
    )


class Table:
    def __init__(self, reach: Reach, records: Records) -> None:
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
        open_kinds = {entry["task"][0] for entry in self.undecided}
        self.census = [self._distribution(shape) for shape in reach.census_shapes()]
        for entry in self.census[: reach.census_couples] if "census" not in open_kinds else ():
            cases["corollary 1"] += entry["markets"]
            complete = entry["markets"] == market_count((entry["couples"], 0, 0))
            if not complete or max(entry["minimum"]) != entry["couples"] - 1:
                counterexamples.setdefault("corollary 1", entry)

        self.rows = []
        for key, kind, statement, evidence, scope in _statements(reach):
            if key in counterexamples:
                status = REFUTED if key in _EXPECTED_TO_FAIL else FAILED
            elif kind in open_kinds:
                status = UNDECIDED
            elif cases[key]:
                status = FAILED if key in _EXPECTED_TO_FAIL else CONFIRMED
            else:
                continue  # The reach is too small to hold any case of it.
            self.rows.append(Row(key, statement, evidence, scope, cases[key], status, counterexamples.get(key)))

    def _distribution(self, shape: tuple[int, int, int]) -> dict[str, Any]:
        prefix = "{} {} {} minimum ".format(*shape)
        minimum = {int(key.removeprefix(prefix)): n for key, n in self._tally.items() if key.startswith(prefix)}
        return {
            **dict(zip(("couples", "unmatched_proposers", "unmatched_receivers"), shape, strict=True)),
            "markets": sum(minimum.values()),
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
        lines += _aligned(
            [("shape", "markets", "least total: markets", "paper above it")]
            + [
                (
                    "{couples} + {unmatched_proposers} + {unmatched_receivers}".format(**entry),
                    f"{entry['markets']:,}",
                    "; ".join(f"{total}: {count:,}" for total, count in entry["minimum"].items()),
                    f"{entry['paper_above_minimum']:,}",
                )
                for entry in self.census
            ]
        )
        refused = self._tally["divorces refused"]
        return [*lines, "", f"`divorces` refused {refused:,} of these markets, all with a receiver to stay unmatched."]


def _aligned(rows: Sequence[Sequence[str]]) -> list[str]:
    widths = [max(map(len, column)) for column in zip(*rows, strict=True)]
    lines = [
        "| " + " | ".join(cell.ljust(width) for cell, width in zip(row, widths, strict=True)) + " |" for row in rows
    ]
    return [lines[0], "|" + "|".join("-" * (width + 2) for width in widths) + "|", *lines[1:]]
