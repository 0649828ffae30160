"""The command `divorces`."""

from argparse import Namespace
from collections.abc import Iterator
from typing import Any

import matchproof
from matchproof.cli.answer import Answer, status_of
from matchproof.cli.inputs import add_market, market_from, require_outputs
from matchproof.cli.options import Commands, add_timeout, command
from matchproof.market.errors import InputError
from matchproof.words.common import checked_by, written


def add(commands: Commands) -> None:
    purpose = "reach the target with divorces instead of blacklists"
    parser = command(
        commands,
        "divorces MARKET [--target T] [-o CERT]",
        run,
        purpose,
        "divorces market.json -o cert.json",
        "divorces market.json --minimum",
    )
    add_market(parser)
    mode = parser.add_mutually_exclusive_group()
    mode.add_argument("--minimum", action="store_true", help="find the fewest by exhaustive search (small markets)")
    mode.add_argument("--plan", metavar="FILE", help="play these strategies with the market's own lists")
    parser.add_argument(
        "--at-once", action="store_true", help="let a divorce come on any night, not only when all is quiet"
    )
    parser.add_argument("-o", "--output", metavar="CERT", help="write a certificate for verify")
    add_timeout(parser, "--minimum")


def run(options: Namespace) -> Answer:
    from matchproof.words.matchings import divorced

    require_outputs(options)
    market = market_from(options, to_force=not options.plan)
    if options.plan and options.at_once:
        raise InputError(f'{options.plan}: a plan gives its own timing; put "at_once": true in it, and drop --at-once')
    if options.plan:
        result = matchproof.play_divorces(market, options.plan)
    else:
        result = matchproof.divorces(market, minimum=options.minimum, timeout=options.timeout, at_once=options.at_once)
    if result.verified and options.output:
        result.save(options.output)

    def data() -> dict[str, Any]:
        found = {
            key: getattr(result, key) for key in ("divorces", "verified", "minimal", "one_each", "matching", "plan")
        }
        return {**found, "seasons": [vars(season) for season in result.seasons]}

    def lines() -> Iterator[str]:
        yield from divorced(market, data(), bool(options.plan), options.minimum)
        yield checked_by("replay")
        yield from written(options.output if result.verified else None)

    return Answer(status_of(result.verified), data, lines).about(market)
