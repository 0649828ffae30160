"""The command `audit`."""

from __future__ import annotations

from argparse import Namespace
from collections.abc import Iterator
from typing import Any

import matchproof
from matchproof.cli.answer import Answer, status_of
from matchproof.cli.inputs import add_market, reader_from, require_outputs, summarised
from matchproof.cli.options import Commands, add_certificate, add_engine, add_one_lottery, command
from matchproof.cli.outputs import provenance_data
from matchproof.words.common import certificate_written, checked_by, choices_obtained, provenance, written


def add(commands: Commands) -> None:
    parser = command(
        commands,
        "audit MARKET [--target T] [--explain NAME] [-o TABLE]",
        run,
        "say whether deferred acceptance could have produced a published matching, ties and all",
        "audit students.csv --receivers schools.csv --target published.csv",
        "audit students.csv --capacities seats.csv --priorities tied --target published.csv --explain Ada",
        "audit students.csv --receivers schools.csv --target published.csv --lottery number --certificate cert.json",
    )
    add_market(parser)
    option = parser.add_argument
    option("--explain", metavar="NAME", help="tell one participant why each better choice was out of reach")
    option("-o", "--output", metavar="TABLE", help="write who got what, and the cut-offs (.csv, .tsv or .xlsx)")
    option("--lists", metavar="FILE", help="write the market with the ties broken so that solve gives the matching")
    add_one_lottery(parser)
    add_certificate(parser)
    add_engine(parser)


def audited(options: Namespace, engine: str = "auto", timeout: float | None = None) -> matchproof.AuditResult:
    from matchproof.api.auditing import audit_tied
    from matchproof.api.common import deadline_in
    from matchproof.api.loading import tied_market_with

    with summarised(reader_from(options, "audit"), options) as reader:
        tied = tied_market_with(reader, options.market, options.receivers, options.capacities, options.target)
    return audit_tied(tied, engine, deadline_in(timeout), vars(options).get("save_certificate"))


def run(options: Namespace) -> Answer:
    from matchproof.words.audits import findings, lottery_checker, verdict_of

    require_outputs(options, table=True)
    result = audited(options, options.engine, options.timeout)
    market, told = result._standing.tied.market, [] if options.explain is None else result.explain(options.explain)
    if options.output:
        result.save(options.output)
    if options.lists and result.reachable:
        result.save_lists(options.lists)

    def data() -> dict[str, Any]:
        found = {key: value for key, value in vars(result).items() if not key.startswith("_")}
        # An explanation is for one participant, so everyone's lists stay out of it.
        more = {"explanation": told} if told else {"strict_lists": result.strict_lists}
        return {**found, **more, **provenance_data(market)}

    def lines() -> Iterator[str]:
        yield from findings(market, vars(result), options.one_lottery)[: 1 if told else None]
        yield from (f"  {sentence}" for sentence in told)
        yield choices_obtained(result.choices)
        yield from provenance(market)
        yield checked_by(result.checked_by)
        yield from lottery_checker(vars(result))
        yield from written(options.output, options.lists if result.reachable else None)
        yield from certificate_written(options.save_certificate)

    return Answer(status_of(verdict_of(vars(result), options.one_lottery)), data, lines).about(market)
