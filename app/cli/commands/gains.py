"""The command `gains`."""

from __future__ import annotations

from argparse import Namespace
from collections.abc import Iterator
from typing import Any

import matchproof
from matchproof.cli.answer import Answer, status_of
from matchproof.cli.inputs import add_market, market_from, reader_from, require_outputs
from matchproof.cli.options import Commands, add_timeout, command
from matchproof.cli.outputs import provenance_data
from matchproof.market.errors import InputError, notify
from matchproof.words.common import checked_by, provenance, written


def add(commands: Commands) -> None:
    parser = command(
        commands,
        "gains MARKET [--reorder-only] [--explain NAME] [-o TABLE]",
        run,
        "say who could gain by lying while everyone else tells the truth",
        "gains market.json",
        "gains students.csv --receivers schools.csv --capacities seats.csv --reorder-only -o gains.xlsx",
        "gains market.json --explain X --certificate lie.json",
    )
    add_market(parser, target=False)
    option = parser.add_argument
    option("--reorder-only", action="store_true", help="let nobody drop a proposer from a true list")
    option("--explain", metavar="NAME", help="say whether one participant could gain, and how")
    option("-o", "--output", metavar="TABLE", help="write a row for each receiver (.csv, .tsv or .xlsx)")
    option("--certificate", dest="save_certificate", metavar="FILE", help="with --explain, write that lie for verify")
    add_timeout(parser, "the work, once the market is read")


def run(options: Namespace) -> Answer:
    from matchproof.words import gains as words

    name, certificate = options.explain, options.save_certificate
    if certificate and name is None:
        raise InputError("--certificate is for one receiver's lie, so name that receiver with --explain")
    require_outputs(options, table=True)
    market = market_from(options, reader=reader_from(options, "gains"))
    if name is not None:
        words.require_participant(market, name)
    result = matchproof.gains(market, reorder_only=options.reorder_only, timeout=options.timeout)
    told = [] if name is None else result.explain(name)
    if certificate and name in map(str, result.gainers):
        result.save_certificate(name, certificate)
    elif certificate:
        notify(f"{certificate} is not written, since {name} has no lie to certify")
        certificate = None
    if options.output:
        result.save(options.output)

    def data() -> dict[str, Any]:
        keys = ("cannot_gain", "reorder_only", "verified", "checked_by", "assumes")
        found = {"gainers": {w: vars(gain) for w, gain in result.gainers.items()}}
        found |= {key: getattr(result, key) for key in keys}
        return {**found, **({"explanation": told} if told else {}), **provenance_data(market)}

    def lines() -> Iterator[str]:
        if told:
            yield words.summary(market, vars(result))
            yield from (f"  {sentence}" for sentence in told)
        else:
            yield from words.findings(market, vars(result))
        yield from result.assumes
        yield from provenance(market)
        yield checked_by(result.checked_by)
        yield from written(options.output, certificate)

    return Answer(status_of(bool(result.gainers)), data, lines).about(market)
