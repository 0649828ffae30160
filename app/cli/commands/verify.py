"""The command `verify`."""

from argparse import Namespace
from collections.abc import Iterator
from dataclasses import asdict

import matchproof
from matchproof.cli.answer import Answer, checker_text, status_of
from matchproof.cli.options import Commands, add_timeout, command
from matchproof.cli.outputs import evidence_lines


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
    result = matchproof.verify(options.certificate, engine=options.engine, timeout=options.timeout, emit=options.emit)

    def lines() -> Iterator[str]:
        if result.verified:
            yield f"Verified: {result.claim}."
        else:
            yield f"Rejected: {'; '.join(result.problems)}."
        if result.evidence is not None:
            yield from evidence_lines(result.evidence)
        yield f"Checked by {'Coq' if result.checked_by == 'coq' else checker_text(result.checked_by)}."
        if options.emit:
            yield f"Wrote the Coq file to {options.emit}."

    return Answer(status_of(result.verified), lambda: asdict(result), lines)
