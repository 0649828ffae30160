"""The command `verify`."""

from __future__ import annotations

from argparse import Namespace
from collections.abc import Iterator
from dataclasses import asdict
from typing import TYPE_CHECKING

from matchproof.cli.answer import Answer, status_of
from matchproof.cli.inputs import add_rest_of_market, reader_from, reading_options_given, summarised
from matchproof.cli.options import Commands, add_timeout, command
from matchproof.market.errors import InputError
from matchproof.words.common import checked_by, objections, provenance, written

if TYPE_CHECKING:
    from matchproof.verifier.sameness import Own


def add(commands: Commands) -> None:
    parser = command(
        commands,
        "verify CERT [--against MARKET]",
        run,
        "recheck a certificate, trusting nothing in it",
        "verify cert.json",
        "verify cert.json --against students.csv --receivers schools.csv --target published.csv",
        "verify cert.json --engine extracted",
        "verify cert.json --engine coq --emit claim.v",
    )
    parser.add_argument("certificate", metavar="CERT")
    parser.add_argument(
        "--engine",
        choices=["auto", "z3", "direct", "extracted", "coq"],
        default="auto",
        help="who checks (auto: Z3 where it takes seconds; extracted, a proved program, and coq both need Coq)",
    )
    parser.add_argument("--emit", metavar="FILE.v", help="keep the file that Coq checks")
    parser.add_argument("--against", dest="market", metavar="MARKET", help="require that it is about this market")
    add_rest_of_market(parser)
    add_timeout(parser, "the work, once the market is read")


def run(options: Namespace) -> Answer:
    from matchproof.api.common import deadline_in
    from matchproof.api.verifying import verify_against
    from matchproof.words.claims import comparison, verdict

    own = _own_market(options)
    result = verify_against(options.certificate, own, options.engine, deadline_in(options.timeout), options.emit)

    def lines() -> Iterator[str]:
        yield verdict(vars(result))
        yield from objections(vars(result.evidence)) if result.evidence is not None else ()
        yield from comparison(vars(result))
        yield from provenance(own.market) if own and result.verified else ()
        yield checked_by(result.checked_by)
        yield from written(options.emit and f"the Coq file to {options.emit}")

    answer = Answer(status_of(result.verified), lambda: asdict(result), lines)
    return answer.about(own.market) if own else answer


def _own_market(options: Namespace) -> Own | None:
    from matchproof.verifier.sameness import Own

    if options.market is None:
        for option in reading_options_given(options):
            raise InputError(f"{option} is for reading a market, so it needs --against MARKET")
        return None
    from matchproof.api.loading import read_with_ties

    with summarised(reader_from(options), options) as reader:
        return Own(*read_with_ties(reader, options.market, options.receivers, options.capacities, options.target))
