"""The command `solve`."""

from argparse import Namespace
from collections.abc import Iterator
from typing import Any

import matchproof
from matchproof.cli.answer import UNDECIDED, YES, Answer, pairs_text
from matchproof.cli.inputs import add_market, market_from
from matchproof.cli.options import Commands, add_timeout, command


def add(commands: Commands) -> None:
    purpose = "find the stable matching best for one side, or all of them"
    parser = command(
        commands, "solve MARKET", run, purpose, "solve market.json --optimal-for receivers", "solve market.json --all"
    )
    add_market(parser, target=False)
    parser.add_argument(
        "--optimal-for", choices=["proposers", "receivers"], default="proposers", help="default: proposers"
    )
    parser.add_argument("--all", action="store_true", help="list every stable matching, with Z3")
    parser.add_argument(
        "--limit", type=int, default=1000, help="with --all, stop at this many and exit 3 (default: 1000)"
    )
    parser.add_argument("--trace", action="store_true", help="show the run night by night")
    add_timeout(parser, "--all")


def run(options: Namespace) -> Answer:
    result = matchproof.solve(
        market_from(options),
        optimal_for=options.optimal_for,
        all=options.all,
        limit=options.limit,
        trace=options.trace,
        timeout=options.timeout,
    )

    def data() -> dict[str, Any]:
        if options.all:
            found = {"matchings": result.matchings, "complete": result.complete, "limit": options.limit}
        else:
            found = {"matching": result.matching}
        nights = {} if result.nights is None else {"nights": [vars(night) for night in result.nights]}
        return {**found, **nights, "checked_by": result.checked_by}

    def lines() -> Iterator[str]:
        for number, night in enumerate(result.nights or (), 1):
            events = [f"{m} proposes to {w}" for m, w in night.proposals] + [
                f"{w} rejects {m}" for m, w in night.rejections
            ]
            yield f"Night {number}: {'; '.join(events)}"
        if result.matchings is None:
            yield f"The stable matching best for the {options.optimal_for}:"
            yield from (f"  {pair}" for pair in pairs_text(result.matching.items()))
        else:
            count = len(result.matchings)
            yield (
                f"All stable matchings ({count}):"
                if result.complete
                else f"Stopped at --limit {count}; there are more:"
            )
            yield from (f"  {', '.join(pairs_text(matching.items()))}" for matching in result.matchings)
        yield (
            "Listed by z3."
            if options.all
            else "The direct engine confirms that it is stable, and the best for that side."
        )

    return Answer(UNDECIDED if result.complete is False else YES, data, lines)
