"""The command `replay`."""

from argparse import Namespace
from collections import Counter
from collections.abc import Iterator
from typing import Any

import matchproof
from matchproof.cli.answer import Answer, status_of
from matchproof.cli.options import Commands, add_timeout, command
from matchproof.market.wording import some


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
    parser.add_argument("--full", action="store_true", help="rerun every task of a sweep, and take none on trust")
    add_timeout(parser, "the whole replay")


def run(options: Namespace) -> Answer:
    result = matchproof.replay(options.folder, timeout=options.timeout, full=options.full)

    def lines() -> Iterator[str]:
        for finding in result.findings:
            if (finding.status, finding.checker) != ("passed", "rebuild"):
                yield f"{finding.status}: {finding.subject} ({finding.checker}): {finding.detail}"
        if result.other_files:
            yield f"Not evidence, so not read: {some(result.other_files)}."
        counts = Counter(finding.status for finding in result.findings)
        verdict = {True: "Rechecked in part", False: "Rejected", None: "Undecided"}[result.passed]
        tally = f"{counts['passed']} passed, {counts['failed']} failed, {counts['not checked']} not checked"
        yield f"{'Verified' if result.verified else verdict}: {tally}."
        if result.taken_on_trust:
            yield f"Taken on trust: {result.taken_on_trust:,} tasks of a sweep, which replay --full reruns."

    def data() -> dict[str, Any]:
        found = {key: getattr(result, key) for key in ("verified", "passed", "taken_on_trust", "other_files")}
        return {**found, "findings": [vars(finding) for finding in result.findings]}

    return Answer(status_of(result.passed), data, lines)
