"""The command `verify`."""

from argparse import Namespace
from collections.abc import Iterator
from dataclasses import asdict

import matchproof
from matchproof.cli.answer import Answer, checker_text, status_of
from matchproof.cli.options import Commands, add_engine, command
from matchproof.cli.outputs import evidence_lines


def add(commands: Commands) -> None:
    parser = command(commands, "verify CERT", run, "recheck a certificate, trusting nothing in it", "verify cert.json")
    parser.add_argument("certificate", metavar="CERT")
    add_engine(parser)


def run(options: Namespace) -> Answer:
    result = matchproof.verify(options.certificate, engine=options.engine, timeout=options.timeout)

    def lines() -> Iterator[str]:
        if result.verified:
            yield f"Verified: {result.claim}."
        else:
            yield f"Rejected: {'; '.join(result.problems)}."
        if result.evidence is not None:
            yield from evidence_lines(result.evidence)
        yield f"Checked by {checker_text(result.checked_by)}."

    return Answer(status_of(result.verified), lambda: asdict(result), lines)
