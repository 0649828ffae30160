"""The command `check`."""

from argparse import Namespace
from collections.abc import Iterator

import matchproof
from matchproof.cli.answer import Answer, checker_text, status_of
from matchproof.cli.inputs import add_market, market_from
from matchproof.cli.options import Commands, add_engine, command
from matchproof.cli.outputs import evidence_lines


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
    add_engine(parser)
    parser.add_argument("--emit", metavar="FOLDER", help="write Z3's query and its refutation, for replay")


def run(options: Namespace) -> Answer:
    market = market_from(options)
    result = matchproof.check(market, engine=options.engine, timeout=options.timeout, emit=options.emit)

    def lines() -> Iterator[str]:
        if result.unique:
            yield "The matching is stable, and it is the only stable matching."
        else:
            yield ("The matching is stable, but not the only one." if result.stable else "The matching is not stable.")
        assert market.matching is not None
        yield from evidence_lines(result, market.name_matching(market.matching))
        yield f"Checked by {checker_text(result.checked_by)}."
        if options.emit:
            yield f"Wrote the evidence to {options.emit}."

    return Answer(status_of(result.unique), lambda: vars(result), lines)
