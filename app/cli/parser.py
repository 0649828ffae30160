"""The parser of the whole command line."""

from argparse import SUPPRESS, ArgumentParser, RawDescriptionHelpFormatter

from matchproof import __version__
from matchproof.cli.commands import (
    audit,
    challenge,
    check,
    convert,
    divorces,
    force,
    gains,
    generate,
    help,
    manipulate,
    replay,
    report,
    search,
    solve,
    theorems,
    unpack,
    verify,
)
from matchproof.cli.options import examples

_QUESTIONS = {
    "Can the receivers get the matching that they want, and how?": (force, manipulate, gains, divorces),
    "What does the market give, and is a result right?": (solve, check, audit),
    "Is there really nothing smaller?": (search, theorems, challenge, generate),
    "Can I believe this answer?": (verify, replay, unpack, report),
    "Were my files read as I meant them?": (convert, help),
}


def build_parser() -> ArgumentParser:
    parser = ArgumentParser(
        "matchproof",
        usage="%(prog)s COMMAND [options]",
        epilog=examples("force market.json --target receiver-optimal -o cert.json", "verify cert.json", "force --help"),
        formatter_class=RawDescriptionHelpFormatter,
        allow_abbrev=False,
    )
    parser.add_argument("--version", action="version", version=f"matchproof {__version__}")
    commands = parser.add_subparsers(prog="matchproof", metavar="COMMAND", required=True, help=SUPPRESS)
    lines = ["Make a target the only stable matching with the smallest blacklists, and prove it."]
    for question, modules in _QUESTIONS.items():
        lines += ["", question]
        for module in modules:
            module.add(commands, parser) if module is help else module.add(commands)
            name, added = list(commands.choices.items())[-1]
            lines.append(f"  {name:<12}{added.description}")
    parser.description = "\n".join(lines)
    return parser
