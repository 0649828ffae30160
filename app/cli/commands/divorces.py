"""The command `divorces`."""

from argparse import Namespace
from collections.abc import Iterator
from typing import Any

import matchproof
from matchproof.cli.answer import Answer, pairs_text, status_of
from matchproof.cli.inputs import add_market, market_from, require_outputs
from matchproof.cli.options import Commands, add_timeout, command
from matchproof.market.errors import InputError
from matchproof.market.wording import some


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
        for number, season in enumerate(result.seasons, 1):
            opening = f"{season.divorce[1]} divorces {season.divorce[0]}, and it" if season.divorce else "it"
            yield f"Season {number}: {opening} ends with {some(pairs_text(season.moves.items()))}"
        if not options.plan:
            yield f"The target is reached with no blacklists. Divorces: {result.divorces}."
            if result.one_each:
                yield "No receiver divorces twice."
            else:
                yield "Some receiver divorces more than once" + (
                    "." if options.minimum else ": no run with one each was found."
                )
        else:
            yield f"The run ends in {some(pairs_text(result.matching.items()))}. Divorces: {result.divorces}."
        if not result.verified:
            yield "That is not the target."
        if result.minimal:
            yield "No lists and strategies do it with fewer, by exhaustive search."
        yield "Checked by the verifier's replay."
        if result.verified and options.output:
            yield f"Wrote {options.output}."

    return Answer(status_of(result.verified), data, lines)
