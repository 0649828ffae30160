"""The command `manipulate`."""

from __future__ import annotations

from argparse import Namespace
from collections.abc import Iterator
from typing import Any

import matchproof
from matchproof.cli.answer import Answer, status_of
from matchproof.cli.inputs import add_market, market_from, reader_from, require_outputs
from matchproof.cli.options import Commands, add_coalition, command
from matchproof.words.common import checked_by, written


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
    option("--reorder-only", action="store_true", help="let nobody drop a proposer from a true list")
    option("-o", "--output", metavar="CERT", help="write a certificate of either answer, for verify")
    option("--lists", metavar="FILE", help="write the market with the reports (.json, .csv or .tsv)")


def run(options: Namespace) -> Answer:
    from matchproof.api.manipulating import lies_in, true_objections
    from matchproof.words.lies import obstructed, reached

    require_outputs(options)
    market = market_from(options, to_force=True, reader=reader_from(options, "manipulate"))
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
        claim = result._claim
        yield from reached(claim, lies_in(claim)) if result.possible else obstructed(claim, *true_objections(claim))
        yield checked_by(result.checked_by)
        yield from written(options.output, options.lists if result.possible else None)

    return Answer(status_of(result.possible), data, lines).about(market)
