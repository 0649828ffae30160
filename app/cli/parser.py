"""The parser of the whole command line."""

from argparse import ArgumentParser, RawDescriptionHelpFormatter

from matchproof import __version__
from matchproof.cli.commands import (
    audit,
    check,
    convert,
    divorces,
    force,
    generate,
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

_COMMANDS = (
    force,
    manipulate,
    audit,
    check,
    verify,
    solve,
    search,
    divorces,
    generate,
    theorems,
    replay,
    unpack,
    convert,
    report,
)


def build_parser() -> ArgumentParser:
    parser = ArgumentParser(
        "matchproof",
        description="Make a target the only stable matching with the smallest blacklists, and prove it.",
        epilog=examples("force market.json --target receiver-optimal -o cert.json", "verify cert.json", "force --help"),
        formatter_class=RawDescriptionHelpFormatter,
        allow_abbrev=False,
    )
    parser.add_argument("--version", action="version", version=f"matchproof {__version__}")
    commands = parser.add_subparsers(title="commands", metavar="COMMAND", required=True)
    for module in _COMMANDS:
        module.add(commands)
    return parser
