"""The command `solve`."""

from __future__ import annotations

import json
from argparse import Namespace
from collections.abc import Iterator
from functools import cache
from typing import TYPE_CHECKING, Any

import matchproof
from matchproof.cli.answer import UNDECIDED, YES, Answer
from matchproof.cli.inputs import add_market, market_from, reader_from, require_outputs
from matchproof.cli.options import Commands, add_certificate, add_timeout, command
from matchproof.cli.outputs import provenance_data
from matchproof.words.common import certificate_written, pairs_text, provenance, written

if TYPE_CHECKING:
    from matchproof.api.listing import Listing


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
    add_certificate(parser)
    add_timeout(parser, "--all")


def run(options: Namespace) -> Answer:
    from matchproof.api.loading import target_of
    from matchproof.words import matchings as words

    require_outputs(options, table=True)
    result = matchproof.solve(
        market := market_from(options, reader=reader_from(options, "solve")),
        optimal_for=options.optimal_for,
        all=options.all,
        limit=options.limit,
        trace=options.trace,
        timeout=options.timeout,
        certificate=options.save_certificate,
    )

    if options.output:
        result.save(options.output)

    listing = result._listing

    def data() -> dict[str, Any]:
        if listing:
            found: dict[str, Any] = {
                "matchings": _in_json(listing, len(market.proposers)),
                "complete": result.complete,
                "limit": options.limit,
            }
            found["assumes"] = result.assumes
        else:
            found = {"matching": result.matching, "choices": result.choices, "own_choices": result.own_choices}
        nights = {} if result.nights is None else {"nights": [vars(night) for night in result.nights]}
        return {**found, **nights, **provenance_data(market), "checked_by": result.checked_by}

    def lines() -> Iterator[str]:
        yield from words.nights(vars(result))
        if listing and result._solved:
            shown = listing.differing(target_of(result._solved)) if result.assumes else range(len(market.proposers))
            rows = listing.texts(shown, lambda *pair: pairs_text([pair])[0])
            yield from words.listed(market, vars(result), len(listing), len(shown), rows)
        else:
            yield from words.solved(market, vars(result), options.optimal_for, result.own_choices, not options.output)
        yield from provenance(market)
        yield from written(options.output)
        yield from certificate_written(options.save_certificate)

    return Answer(UNDECIDED if result.complete is False else YES, data, lines, long=options.all).about(market)


def _in_json(listing: Listing, proposers: int) -> Iterator[str]:
    encode = cache(json.dumps)
    for place, row in enumerate(listing.texts(range(proposers), lambda m, w: f"{encode(str(m))}: {encode(w)}")):
        yield f"{', ' if place else '['}{{{row}}}"
    yield "]"
