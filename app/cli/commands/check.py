"""The command `check`."""

from argparse import Namespace
from collections.abc import Iterator

import matchproof
from matchproof.cli.answer import Answer, status_of
from matchproof.cli.inputs import add_market, market_from, reader_from
from matchproof.cli.options import Commands, add_certificate, add_engine, command
from matchproof.words.common import certificate_written, checked_by, written


def add(commands: Commands) -> None:
    purpose = "say whether a matching is stable, and the only stable one"
    parser = command(
        commands,
        "check MARKET [--target T]",
        run,
        purpose,
        "check forced.json",
        "check market.json --target m.csv --emit evidence",
    )
    add_market(parser)
    add_certificate(parser)
    add_engine(parser)
    parser.add_argument("--emit", metavar="FOLDER", help="write Z3's query and its refutation, for replay")


def run(options: Namespace) -> Answer:
    from matchproof.words.matchings import checked

    market = market_from(options, reader=reader_from(options, "check"))
    result = matchproof.check(
        market, engine=options.engine, timeout=options.timeout, emit=options.emit, certificate=options.save_certificate
    )

    def lines() -> Iterator[str]:
        yield from checked(market, vars(result))
        yield checked_by(result.checked_by)
        yield from written(options.emit and f"the evidence to {options.emit}")
        yield from certificate_written(options.save_certificate)

    return Answer(status_of(result.unique), lambda: vars(result), lines).about(market)
