"""The command `replay`."""

from argparse import Namespace
from collections import Counter
from collections.abc import Iterator

import matchproof
from matchproof.cli.answer import Answer, status_of
from matchproof.cli.options import Commands, add_timeout, command


def add(commands: Commands) -> None:
    parser = command(
        commands,
        "replay [FOLDER]",
        run,
        "recheck exported evidence with other people's checkers",
        "replay evidence",
        "replay",
    )
    parser.add_argument("folder", nargs="?", default="proofs", metavar="FOLDER", help="default: proofs")
    add_timeout(parser, "each solver call", 120)


def run(options: Namespace) -> Answer:
    result = matchproof.replay(options.folder, timeout=options.timeout)

    def lines() -> Iterator[str]:
        for finding in result.findings:
            if (finding.status, finding.checker) != ("passed", "rebuild"):
                yield f"{finding.status}: {finding.subject} ({finding.checker}): {finding.detail}"
        counts = Counter(finding.status for finding in result.findings)
        verdict = {True: "Verified", False: "Rejected", None: "Undecided"}[result.verified]
        yield f"{verdict}: {counts['passed']} passed, {counts['failed']} failed, {counts['not checked']} not checked."

    findings = [vars(finding) for finding in result.findings]
    return Answer(status_of(result.verified), lambda: {"verified": result.verified, "findings": findings}, lines)
