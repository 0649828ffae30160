"""What a challenge tried, gathered from its records."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import Any

from matchproof.construct.enumeration import Family, market_count
from matchproof.construct.small_markets import Kind
from matchproof.trials.ledger import Record, value_in


@dataclass(frozen=True)
class Coverage:
    """Of a family's `markets`, which are counted with their names, `tried` stood for `covered`."""

    proposers: int
    receivers: int
    lists: str
    capacities: list[int]
    tried: int
    covered: int
    markets: int


@dataclass(frozen=True)
class WorstCase:
    """The largest `value` met at one size, and a market that attains it. Unless `exhaustive`, there may be a larger."""

    proposers: int
    receivers: int
    value: float
    exhaustive: bool
    market: dict[str, Any]


def coverage_of(family: Family, records: Sequence[Record]) -> Coverage:
    proposers, receivers, kind = family
    tried, covered = (sum(record[key] for record in records) for key in ("count", "named"))
    return Coverage(proposers, receivers, kind.lists, list(kind.capacities), tried, covered, market_count(family))


def worst_cases(records: Mapping[str, Sequence[Record]], exhausted: Sequence[Coverage], kind: Kind) -> list[WorstCase]:
    """A size counts as exhausted only if all of `kind` was, and not just its complete one-to-one markets."""
    whole = {
        (family.proposers, family.receivers)
        for family in exhausted
        if (family.lists, tuple(family.capacities)) == (kind.lists, kind.capacities)
    }
    worst: dict[tuple[int, int], WorstCase] = {}
    for entry in (entry for stream in records.values() for record in stream for entry in record["largest"]):
        market, value = entry["market"], value_in(entry)
        size = len(market["proposers"]), len(market["receivers"])
        if size not in worst or value > worst[size].value:
            worst[size] = WorstCase(*size, value, size in whole, market)
    return [worst[size] for size in sorted(worst)]
