"""The command `unpack`."""

from argparse import Namespace

import matchproof
from matchproof.cli.answer import YES, Answer
from matchproof.cli.options import Commands, command
from matchproof.words.evidence import unpacked


def add(commands: Commands) -> None:
    purpose = "write packed evidence out as DIMACS, SMT-LIB and DRAT, for other tools"
    parser = command(commands, "unpack [FOLDER] -o FOLDER", run, purpose, "unpack proofs -o plain")
    parser.add_argument("folder", nargs="?", default="proofs", metavar="FOLDER", help="default: proofs")
    parser.add_argument("-o", "--output", required=True, metavar="FOLDER", help="a new or empty folder")


def run(options: Namespace) -> Answer:
    files = matchproof.unpack(options.folder, options.output)
    line = unpacked(len(files), options.output)
    return Answer(YES, lambda: {"written": options.output, "files": files}, lambda: [line])
