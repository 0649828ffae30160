"""The command `divorces`."""

from argparse import Namespace
from collections.abc import Iterator
from typing import Any

from matchproof.api.divorcing import divorces, play_divorces
from matchproof.cli.answer import Answer, pairs_text, some, status_of
from matchproof.cli.inputs import market_from, require_outputs


def run_divorces(options: Namespace) -> Answer:
    require_outputs(options)
    market = market_from(options, to_force=not options.plan)
    if options.plan:
        result = play_divorces(market, options.plan)
    else:
        result = divorces(market, minimum=options.minimum, timeout=options.timeout)
    if result.verified and options.output:
        result.save(options.output)

    def data() -> dict[str, Any]:
        found = {key: getattr(result, key) for key in ("divorces", "verified", "minimal", "matching", "plan")}
        return {**found, "seasons": [vars(season) for season in result.seasons]}

    def lines() -> Iterator[str]:
        for number, season in enumerate(result.seasons, 1):
            opening = f"{season.divorce[1]} divorces {season.divorce[0]}, and it" if season.divorce else "it"
            yield f"Season {number}: {opening} ends with {some(pairs_text(season.moves.items()))}"
        if not options.plan:
            yield f"The target is reached with no blacklists. Divorces: {result.divorces}."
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
