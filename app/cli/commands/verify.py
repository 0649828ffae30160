"""The command `verify`."""

from argparse import Namespace
from collections.abc import Iterator
from dataclasses import asdict

import matchproof
from matchproof.cli.answer import Answer, status_of
from matchproof.cli.options import Commands, add_timeout, command
from matchproof.words.common import checked_by, objections, written


def add(commands: Commands) -> None:
    parser = command(
        commands,
        "verify CERT",
        run,
        "recheck a certificate, trusting nothing in it",
        "verify cert.json",
        "verify cert.json --engine coq --emit claim.v",
    )
    parser.add_argument("certificate", metavar="CERT")
    parser.add_argument(
        "--engine",
        choices=["auto", "z3", "direct", "coq"],
        default="auto",
        help="who checks (auto: Z3 where it takes seconds; coq: needs Coq installed)",
    )
    parser.add_argument("--emit", metavar="FILE.v", help="keep the file that Coq checks")
    add_timeout(parser, "the work, once the market is read")


def run(options: Namespace) -> Answer:
    from matchproof.words.claims import verdict

    result = matchproof.verify(options.certificate, engine=options.engine, timeout=options.timeout, emit=options.emit)

    def lines() -> Iterator[str]:
        yield verdict(vars(result))
        yield from objections(vars(result.evidence)) if result.evidence is not None else ()
        yield checked_by(result.checked_by)
        yield from written(options.emit and f"the Coq file to {options.emit}")

    return Answer(status_of(result.verified), lambda: asdict(result), lines)
