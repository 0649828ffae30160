"""The command `force`."""

from __future__ import annotations

from argparse import Namespace
from collections.abc import Iterator
from typing import Any

import matchproof
from matchproof.cli.answer import Answer, status_of
from matchproof.cli.inputs import add_market, market_from, require_outputs
from matchproof.cli.options import Commands, add_engine, command
from matchproof.market.errors import located
from matchproof.words.common import checked_by, written

_SIZES = ("minimal", "matched_total", "paper_bound", "baselines", "already_unique")


def add(commands: Commands) -> None:
    parser = command(
        commands,
        "force MARKET [--target T] [-o CERT]",
        run,
        "build lists that make the target the only stable matching",
        "force market.json --target receiver-optimal -o cert.json",
        "force students.csv --capacities seats.csv --target wanted.csv --lists forced.json",
    )
    add_market(parser)
    parser.add_argument(
        "--method", choices=["optimal", "paper", "truncation", "naive"], default="optimal", help="default: optimal"
    )
    parser.add_argument("-o", "--output", metavar="CERT", help="write a certificate for verify")
    parser.add_argument("--lists", metavar="FILE", help="write the market with the new lists (.json, .csv or .tsv)")
    add_engine(parser)


def run(options: Namespace) -> Answer:
    from matchproof.words.forcing import forced, not_forced

    require_outputs(options)
    market = market_from(options, to_force=True)
    result = matchproof.force(market, method=options.method, engine=options.engine, timeout=options.timeout)
    if result.verified and options.lists:
        result.save_lists(options.lists)
    if result.verified and options.output:
        result.save(options.output)

    def data() -> dict[str, Any]:
        keys = ("blacklists", "total", "lower_bound", "verified", "checked_by", "method", "groups", *_SIZES)
        with located(market.source):
            found = {key: getattr(result, key) for key in keys}
        return found if result.verified else {**found, "evidence": vars(result.evidence)}

    def lines() -> Iterator[str]:
        if result.verified:
            yield from forced(result._claim, {key: getattr(result, key) for key in _SIZES})
        else:
            yield from not_forced(result._claim, vars(result.evidence))
        yield checked_by(result.checked_by)
        if result.verified:
            yield from written(options.output, options.lists)

    return Answer(status_of(result.verified), data, lines).about(market)
