"""The command `manipulate`."""

from __future__ import annotations

from argparse import Namespace
from collections.abc import Iterator
from itertools import islice
from typing import Any

import matchproof
from matchproof.cli.answer import Answer, checker_text, status_of
from matchproof.cli.inputs import add_market, market_from, require_outputs
from matchproof.cli.options import Commands, add_coalition, command
from matchproof.cli.outputs import written_lines
from matchproof.market.wording import SHOWN, counted

_OUTCOMES = {
    "better": "she is better off than if all told the truth",
    "worse": "she is worse off than if all told the truth",
    "same": "she fares the same as if all told the truth",
    "mixed": "she gains in some seats and loses in others",
}


def add(commands: Commands) -> None:
    parser = command(
        commands,
        "manipulate MARKET [--target T] [--coalition A,B] [-o CERT]",
        run,
        "find the fewest receivers who must lie to reach the target",
        "manipulate market.json --target receiver-optimal -o cert.json",
        "manipulate market.json --coalition X,Y --reorder-only",
    )
    add_market(parser)
    add_coalition(parser)
    option = parser.add_argument
    option("--least", choices=["liars", "dropped"], default="liars", help="the count that comes first (default: liars)")
    option("--reorder-only", action="store_true", help="let nobody drop a proposer from her true list")
    option("-o", "--output", metavar="CERT", help="write a certificate of either answer, for verify")
    option("--lists", metavar="FILE", help="write the market with the reports (.json, .csv or .tsv)")


def run(options: Namespace) -> Answer:
    require_outputs(options)
    market = market_from(options, to_force=True)
    result = matchproof.manipulate(
        market, coalition=options.coalition, least=options.least, reorder_only=options.reorder_only
    )
    if result.possible and options.lists:
        result.save_lists(options.lists)
    if options.output:
        result.save(options.output)

    def data() -> dict[str, Any]:
        found = {key: value for key, value in vars(result).items() if not key.startswith("_")}
        return {**found, "lies": [vars(lie) for lie in result.lies]}

    def lines() -> Iterator[str]:
        yield from _reached(result, options) if result.possible else _obstructed(result, options)
        yield f"Checked by {checker_text(result.checked_by)}."
        yield from written_lines(options.output, options.lists if result.possible else None)

    return Answer(status_of(result.possible), data, lines)


def _reached(result: matchproof.ManipulateResult, options: Namespace) -> Iterator[str]:
    from matchproof.api.manipulating import lies_in

    count = len(result.liars or ())
    if not count:
        yield "Nobody need lie: with the true lists, deferred acceptance already ends in the target."
    else:
        dropping = counted(result.dropped, "proposer") if result.dropped else "nobody"
        lying = "1 receiver lies" if count == 1 else f"{count:,} receivers lie"
        yield f"Deferred acceptance ends in the target if {lying}, dropping {dropping}."
        yield from (f"  {lie.change}; {_OUTCOMES[lie.outcome]}." for lie in islice(lies_in(result._claim), SHOWN))
        if count > SHOWN:
            yield f"  ... and {count - SHOWN:,} more (--json gives them all)"
        within = " within those limits" * (options.coalition is not None or options.reorder_only)
        if options.least == "liars":
            yield f"Minimal{within}: fewer liars cannot do it, and as few cannot drop fewer proposers."
        else:
            yield f"Minimal{within}: it cannot be done by dropping fewer proposers, or as few with fewer liars."
    yield f"The target is {'then ' * bool(count)}{'' if result.unique else 'not '}the only stable matching."


def _obstructed(result: matchproof.ManipulateResult, options: Namespace) -> Iterator[str]:
    from matchproof.api.manipulating import obstacle_text

    who = "The receivers" if options.coalition is None else "This coalition"
    yield f"{who} cannot make deferred acceptance end in the target{' by reordering alone' * options.reorder_only}."
    yield f"  {obstacle_text(result._claim)}."
