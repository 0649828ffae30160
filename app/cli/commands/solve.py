"""The command `solve`."""

from __future__ import annotations

from argparse import Namespace
from collections.abc import Iterator
from typing import Any

import matchproof
from matchproof.cli.answer import UNDECIDED, YES, Answer, pairs_text
from matchproof.cli.inputs import add_market, market_from, require_outputs
from matchproof.cli.options import Commands, add_timeout, command
from matchproof.cli.outputs import choices_line, provenance_data, written_lines


def add(commands: Commands) -> None:
    purpose = "find the stable matching best for one side, or all of them"
    parser = command(
        commands,
        "solve MARKET [--priorities RULE] [-o TABLE]",
        run,
        purpose,
        "solve market.json --optimal-for receivers",
        "solve students.csv --capacities seats.csv --priorities single --seed 7 -o result.xlsx",
        "solve market.json --all",
    )
    add_market(parser, target=False)
    parser.add_argument(
        "--optimal-for", choices=["proposers", "receivers"], default="proposers", help="default: proposers"
    )
    parser.add_argument("--all", action="store_true", help="list every stable matching")
    parser.add_argument(
        "--limit", type=int, default=1000, help="with --all, stop at this many and exit 3 (default: 1000)"
    )
    parser.add_argument("--trace", action="store_true", help="show the run night by night")
    parser.add_argument(
        "-o", "--output", metavar="TABLE", help="write who gets what, and the cut-offs (.csv, .tsv or .xlsx)"
    )
    add_timeout(parser, "--all")


def run(options: Namespace) -> Answer:
    require_outputs(options, table=True)
    result = matchproof.solve(
        market := market_from(options),
        optimal_for=options.optimal_for,
        all=options.all,
        limit=options.limit,
        trace=options.trace,
        timeout=options.timeout,
    )

    if options.output:
        result.save(options.output)

    def data() -> dict[str, Any]:
        if options.all:
            found: dict[str, Any] = {"matchings": result.matchings, "complete": result.complete, "limit": options.limit}
            found["assumes"] = result.assumes
        else:
            found = {"matching": result.matching, "choices": result.choices}
        nights = {} if result.nights is None else {"nights": [vars(night) for night in result.nights]}
        return {**found, **nights, **provenance_data(market), "checked_by": result.checked_by}

    def lines() -> Iterator[str]:
        for number, night in enumerate(result.nights or (), 1):
            events = [f"{m} proposes to {w}" for m, w in night.proposals] + [
                f"{w} rejects {m}" for m, w in night.rejections
            ]
            yield f"Night {number}: {'; '.join(events)}"
        if result.matchings is not None:
            yield from _listing(result)
        else:
            yield f"The stable matching best for the {options.optimal_for}{' is found.' if options.output else ':'}"
            yield from () if options.output else (f"  {pair}" for pair in pairs_text(result.matching.items()))
            yield choices_line(result.choices)
            yield "The direct engine confirms that it is stable, and the best for that side."
        yield from market.provenance()
        yield from written_lines(options.output)

    return Answer(UNDECIDED if result.complete is False else YES, data, lines)


def _listing(result: matchproof.SolveResult) -> Iterator[str]:
    matchings = result.matchings or []
    yield (
        f"All stable matchings ({len(matchings)}):"
        if result.complete
        else f"Stopped at --limit {len(matchings)}; there are more:"
    )
    moving = {m for other in matchings for m, _ in other.items() ^ result.matching.items()}
    shown = [m for m in result.matching if m in moving or not result.assumes]
    yield from (f"  {', '.join(pairs_text((m, matching[m]) for m in shown))}" for matching in matchings if shown)
    if result.assumes:
        yield f"The {len(result.matching) - len(shown):,} proposers not shown have the same lot in all of them."
        yield "The direct engine confirms that each is stable."
    if result.checked_by == "z3":
        yield f"By z3 there are no more, assuming {result.assumes}." if result.assumes else "Listed by z3."
