"""The command `replay`."""

from argparse import Namespace

import matchproof
from matchproof.cli.answer import Answer, status_of
from matchproof.cli.options import Commands, add_timeout, command
from matchproof.words.evidence import replayed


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
    parser.add_argument("--strict", action="store_true", help="exit with status 3 if anything is taken on trust")
    add_timeout(parser, "the whole replay")


def run(options: Namespace) -> Answer:
    result = matchproof.replay(options.folder, timeout=options.timeout, full=options.full)

    data = {key: getattr(result, key) for key in ("verified", "passed", "taken_on_trust", "other_files")}
    data["findings"] = [vars(finding) for finding in result.findings]
    return Answer(status_of(result.verified if options.strict else result.passed), lambda: data, lambda: replayed(data))
