"""The command `challenge`."""

from argparse import Namespace
from dataclasses import asdict

import matchproof
from matchproof.cli.answer import Answer, status_of
from matchproof.cli.commands.theorems import add_sweep_options
from matchproof.cli.options import Commands, add_timeout, command, sizes


def add(commands: Commands) -> None:
    parser = command(
        commands,
        "challenge FILE.py:NAME | --solver FILE.py:NAME | --program COMMAND",
        run,
        "try your own claim or solver on every small market",
        "challenge bound.py:holds --lists complete --capacities 1 --sides equal",
        "challenge bound.py:total --largest",
        "challenge --solver mine.py:solve",
        'challenge --program "./solve {}" --seconds 600 --results run.jsonl',
    )
    option = parser.add_argument
    option("claim", nargs="?", metavar="FILE.py:NAME", help="a function that is true or false of a market")
    option("--largest", action="store_true", help="the function returns a number: find its worst case for each size")
    option("--solver", metavar="FILE.py:NAME", help="a function that returns a market's stable matching")
    option("--program", metavar="COMMAND", help="a program that prints one; {} stands for the market's file")
    sides = ["proposers", "receivers", "any"]
    option("--optimal-for", choices=sides, help="whose best the matching must be (default: proposers)")
    option("--market", metavar="FILE", help="try this one market, and show what the function prints")
    option("--seconds", type=float, metavar="S", help="stop after this long (default: 30, unless --samples is given)")
    option("--samples", type=int, metavar="N", help="stop after this many random markets")
    option(
        "--exhaust", type=int, default=5000, metavar="N", help="the most markets in a family to exhaust (default: 5000)"
    )
    option("--seed", type=int, default=0, help="for the random markets (default: 0)")
    add_sweep_options(parser)
    add_timeout(parser, "each market (default: 5)")
    defaults = "The defaults are the widest, but with --largest they are complete, 1 and equal"
    option = parser.add_argument_group("which markets", defaults).add_argument
    option("--lists", choices=["complete", "mutual", "any"], help="in mutual ones, whoever is listed lists back")
    option("--capacities", type=sizes, metavar="A,B", help="those that a receiver may have (default: 0,1,2,3)")
    option("--sides", choices=["equal", "any"], help="whether the sides have the same size")
    option("--with-target", action="store_true", help="give a target in place of the receivers' lists")
    option("--max-n", type=int, default=8, metavar="N", help="the most participants a side (default: 8)")


def run(options: Namespace) -> Answer:
    from matchproof.words.challenges import challenged

    arguments = {name: value for name, value in vars(options).items() if name not in ("run", "json")}
    result = matchproof.challenge(**arguments)
    return Answer(
        status_of(result.survived),
        lambda: {key: value for key, value in asdict(result).items() if not key.startswith("_")},
        lambda: challenged(vars(result)),
    )
