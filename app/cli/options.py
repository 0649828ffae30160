"""Declaring a command, and the options that several commands share."""

from argparse import ArgumentParser, ArgumentTypeError, Namespace, RawDescriptionHelpFormatter
from collections.abc import Callable
from typing import Any

from matchproof.cli.answer import Answer

Commands = Any  # What argparse's add_subparsers returns has no public name.

_STATUSES = "exit status: 0 yes, 1 no (with its evidence), 2 bad input, 3 undecided, 4 internal error"


def examples(*lines: str) -> str:
    return "examples:\n" + "".join(f"  matchproof {line}\n" for line in lines) + f"\n{_STATUSES}"


def command(
    commands: Commands, usage: str, run: Callable[[Namespace], Answer], purpose: str, *shown: str
) -> ArgumentParser:
    """Declare the command that `usage` starts with. `shown` are its examples."""
    name, _, arguments = usage.partition(" ")
    parser: ArgumentParser = commands.add_parser(
        name,
        help=purpose,
        usage=" ".join(filter(None, ("%(prog)s", arguments, "[options]"))),
        description=f"{purpose[0].upper()}{purpose[1:]}.",
        epilog=examples(*shown),
        formatter_class=RawDescriptionHelpFormatter,
        add_help=False,
        allow_abbrev=False,  # An abbreviation that works today would break when a flag is added.
    )
    parser.set_defaults(run=run)
    general = parser.add_argument_group("for every command")
    general.add_argument("--json", action="store_true", help="print one JSON object")
    general.add_argument("-h", "--help", action="help", help="show this page")
    return parser


def add_engine(parser: ArgumentParser) -> None:
    parser.add_argument(
        "--engine",
        choices=["auto", "z3", "direct"],
        default="auto",
        help="who checks (auto: Z3 where it takes seconds)",
    )
    add_timeout(parser, "the work, once the market is read")


def add_certificate(parser: ArgumentParser) -> None:
    purpose = "write what was shown, with everybody's lists, for verify"
    parser.add_argument("--certificate", dest="save_certificate", metavar="FILE", help=purpose)


def add_one_lottery(parser: ArgumentParser) -> None:
    purpose = "say yes only if one lottery, shared by all receivers, could have given the matching"
    parser.add_argument("--one-lottery", action="store_true", help=purpose)


def add_coalition(parser: ArgumentParser) -> None:
    purpose = "the only receivers who may lie (default: all); may be repeated"
    parser.add_argument("--coalition", action="append", metavar="A,B", help=purpose)


def add_timeout(parser: ArgumentParser, whom: str) -> None:
    parser.add_argument("--timeout", type=float, metavar="S", help=f"seconds allowed to {whom}")


def sizes(text: str) -> list[int]:
    try:
        return [int(size) for size in text.split(",") if text.strip()]
    except ValueError:
        raise ArgumentTypeError(f"{text!r} is not whole numbers with commas between, such as 3,1") from None
