"""The commands and their options."""

from argparse import ArgumentParser, ArgumentTypeError, RawDescriptionHelpFormatter
from typing import Any

from matchproof import __version__
from matchproof.market.formats.options import FORMATS, TIE_RULES

_STATUSES = "exit status: 0 yes, 1 no (with its evidence), 2 bad input, 3 undecided, 4 internal error"


def build_parser() -> ArgumentParser:
    parser = ArgumentParser(
        "matchproof",
        description="Make a target the only stable matching with the smallest blacklists, and prove it.",
        epilog=_examples(
            "force market.json --target receiver-optimal -o cert.json", "verify cert.json", "force --help"
        ),
        formatter_class=RawDescriptionHelpFormatter,
        allow_abbrev=False,
    )
    parser.add_argument("--version", action="version", version=f"matchproof {__version__}")
    commands = parser.add_subparsers(title="commands", metavar="COMMAND", required=True)
    for add in (_force, _check, _verify, _solve, _search, _divorces, _generate, _theorems, _replay, _convert, _report):
        add(commands)
    return parser


def _examples(*examples: str) -> str:
    return "examples:\n" + "".join(f"  matchproof {example}\n" for example in examples) + f"\n{_STATUSES}"


def _command(commands: Any, name: str, module: str, purpose: str, *examples: str) -> ArgumentParser:
    parser: ArgumentParser = commands.add_parser(
        name,
        help=purpose,
        description=f"{purpose[0].upper()}{purpose[1:]}.",
        epilog=_examples(*examples),
        formatter_class=RawDescriptionHelpFormatter,
        allow_abbrev=False,  # An abbreviation that works today would break when a flag is added.
    )
    parser.set_defaults(run=(module, f"run_{name}"))
    parser.add_argument("--json", action="store_true", help="print one JSON object")
    return parser


def _market(parser: ArgumentParser, target: bool = True) -> None:
    parser.add_argument("market", metavar="MARKET", help="a market, or the proposers' lists alone")
    if target:
        parser.add_argument(
            "--target",
            metavar="T",
            help="a file, proposer-optimal or receiver-optimal (default: the market's matching)",
        )
    add = parser.add_argument_group(
        "reading files", "Two values with a comma are for the proposers' and receivers' tables."
    ).add_argument
    add("--receivers", metavar="FILE", help="the receivers' lists, if MARKET lacks them (a sheet is BOOK.xlsx:SHEET)")
    add("--capacities", metavar="FILE", help="the receivers' capacities")
    add("--format", choices=FORMATS, metavar="FORM", help=f"MARKET's form: {', '.join(FORMATS)}")
    add("--encoding", help="for text that is neither Unicode nor Windows-1252")
    add("--layout", metavar="choices|long|matrix", help="how a table is laid out")
    add("--values", metavar="ranks|scores", help="whether lower or higher numbers are better")
    add("--rows", metavar="proposers|receivers", help="whom a matrix's rows stand for")
    add("--header", metavar="yes|no", help="whether a table has a header row")
    add("--ignore-column", action="append", default=[], metavar="NAME", help="leave a column out; may be repeated")
    add("--break-ties", choices=TIE_RULES, help="by file order, one lottery for all lists, or a lottery for each")
    add("--seed", type=int, default=0, help="for those lotteries (default: 0)")
    add("--repeats", choices=["keep-first"], help="accept a list that names someone twice")


def _engine(parser: ArgumentParser) -> None:
    parser.add_argument(
        "--engine",
        choices=["auto", "z3", "direct"],
        default="auto",
        help="who checks (auto: Z3 where it takes seconds)",
    )
    _timeout(parser, "Z3")


def _timeout(parser: ArgumentParser, whom: str, default: float | None = None) -> None:
    told = f" (default: {default:g})" if default else ""
    parser.add_argument("--timeout", type=float, default=default, metavar="S", help=f"seconds allowed to {whom}{told}")


def _sizes(text: str) -> list[int]:
    try:
        return [int(size) for size in text.split(",") if text.strip()]
    except ValueError:
        raise ArgumentTypeError(f"{text!r} is not whole numbers with commas between, such as 3,1") from None


def _force(commands: Any) -> None:
    parser = _command(
        commands,
        "force",
        "blacklists",
        "build lists that make the target the only stable matching",
        "force market.json --target receiver-optimal -o cert.json",
        "force students.csv --capacities seats.csv --target wanted.csv --lists forced.json",
    )
    _market(parser)
    parser.add_argument(
        "--method", choices=["optimal", "paper", "truncation", "naive"], default="optimal", help="default: optimal"
    )
    parser.add_argument("-o", "--output", metavar="CERT", help="write a certificate for verify")
    parser.add_argument("--lists", metavar="FILE", help="write the market with the new lists (.json, .csv or .tsv)")
    _engine(parser)


def _check(commands: Any) -> None:
    purpose = "say whether a matching is stable, and the only stable one"
    parser = _command(
        commands, "check", "stability", purpose, "check forced.json", "check market.json --target m.csv --emit evidence"
    )
    _market(parser)
    _engine(parser)
    parser.add_argument("--emit", metavar="FOLDER", help="write Z3's query and its refutation, for replay")


def _verify(commands: Any) -> None:
    parser = _command(
        commands, "verify", "stability", "recheck a certificate, trusting nothing in it", "verify cert.json"
    )
    parser.add_argument("certificate", metavar="CERT")
    _engine(parser)


def _solve(commands: Any) -> None:
    purpose = "find the stable matching best for one side, or all of them"
    parser = _command(
        commands, "solve", "stability", purpose, "solve market.json --optimal-for receivers", "solve market.json --all"
    )
    _market(parser, target=False)
    parser.add_argument(
        "--optimal-for", choices=["proposers", "receivers"], default="proposers", help="default: proposers"
    )
    parser.add_argument("--all", action="store_true", help="list every stable matching, with Z3")
    parser.add_argument(
        "--limit", type=int, default=1000, help="with --all, stop at this many and exit 3 (default: 1000)"
    )
    parser.add_argument("--trace", action="store_true", help="show the run night by night")
    _timeout(parser, "--all")


def _search(commands: Any) -> None:
    parser = _command(
        commands,
        "search",
        "blacklists",
        "search all profiles of a small market for the smallest blacklists",
        "search market.json --level definition",
        "search market.json --at-most 2 --timeout 60 --emit evidence",
    )
    _market(parser)
    add = parser.add_argument
    add(
        "--level",
        choices=["run", "definition"],
        default="run",
        help="definition assumes less; run (default) reaches further",
    )
    add("--at-most", type=int, metavar="K", help="only ask whether a total of K is enough")
    add("--max-blacklists", type=int, metavar="N", help="allow at most N nonempty blacklists")
    add("--max-longest", type=int, metavar="L", help="allow no blacklist longer than L")
    add("--pattern", type=_sizes, metavar="3,1", help="allow one blacklist up to each of these sizes")
    add("--max-memory", type=int, default=4096, metavar="MB", help="stop as undecided past this (default: 4096)")
    add("--lists", metavar="FILE", help="write the market with the lists found")
    add("--emit", metavar="FOLDER", help="write the deciding queries and their refutations, for replay")
    _timeout(parser, "the search")


def _divorces(commands: Any) -> None:
    purpose = "reach the target with divorces instead of blacklists"
    parser = _command(
        commands, "divorces", "seasons", purpose, "divorces market.json -o cert.json", "divorces market.json --minimum"
    )
    _market(parser)
    mode = parser.add_mutually_exclusive_group()
    mode.add_argument("--minimum", action="store_true", help="find the fewest by exhaustive search (small markets)")
    mode.add_argument("--plan", metavar="FILE", help="play these strategies with the market's own lists")
    parser.add_argument("-o", "--output", metavar="CERT", help="write a certificate for verify")
    _timeout(parser, "--minimum")


def _generate(commands: Any) -> None:
    random_example, tight_example = ("generate random --size 50 --seed 1 -o market.json", "generate tight --sizes 3,1")
    families = commands.add_parser(
        "generate",
        help="make a random market, or one that needs given blacklists",
        epilog=_examples(random_example, tight_example),
        formatter_class=RawDescriptionHelpFormatter,
    ).add_subparsers(title="families", metavar="FAMILY", required=True)
    random = _command(
        families, "random", "markets", "make a market of uniform lists, with a random target", random_example
    )
    add = random.add_argument
    add("-n", "--size", type=int, default=10, help="proposers (default: 10)")
    add("--receivers", type=int, help="receivers (default: as many)")
    add("--length", type=int, help="of each proposer's list (default: complete)")
    add("--capacity", type=int, default=1, help="of each receiver (default: 1)")
    add("--seed", type=int, default=0, help="default: 0")
    tight = _command(
        families,
        "tight",
        "markets",
        "make the market of Theorem 5, or with anyone unmatched of Theorem 7",
        tight_example,
        "generate tight --sizes 2 --helped 1 --unmatched-proposers 1 --unmatched-receivers 1 --blacklist r5:p1,p2",
    )
    add = tight.add_argument
    add("--sizes", type=_sizes, required=True, metavar="3,1", help="of the blacklists that the target needs")
    add("-n", "--couples", type=int, help="default: as few as those sizes allow")
    add("--helped", type=int, default=0, metavar="N", help="matched receivers whom the unmatched proposers list")
    add("--unmatched-proposers", type=int, default=0, metavar="N", help="they follow the couples")
    add("--unmatched-receivers", type=int, default=0, metavar="N", help="by default each must blacklist everyone")
    add("--blacklist", action="append", default=[], metavar="WHO:A,B", help="set one unmatched participant's blacklist")
    for parser in (random, tight):
        parser.add_argument("-o", "--output", metavar="FILE", help="default: standard output")


def _theorems(commands: Any) -> None:
    purpose = "confirm the paper's statements, a row each"
    parser = _command(commands, "theorems", "evidence", purpose, "theorems", "theorems --max-n 7 --results sweep.jsonl")
    add = parser.add_argument
    add("--max-n", type=int, default=5, metavar="N", help="couples to which Z3 follows Theorem 5 (default: 5)")
    add("--full", action="store_true", help="widen Theorem 7, the partial census, the blocks and Proposition 8")
    add("--results", metavar="FILE", help="append each result here, and skip those already in it")
    add("--counterexample", default="counterexample.json", metavar="FILE", help="where a failure is saved")
    add("--jobs", type=int, metavar="N", help="processes (default: one a core)")
    add("--scheduler", metavar="ADDRESS", help="run on this Dask cluster instead")
    _timeout(parser, "each task")


def _replay(commands: Any) -> None:
    parser = _command(
        commands,
        "replay",
        "evidence",
        "recheck exported evidence with other people's checkers",
        "replay evidence",
        "replay",
    )
    parser.add_argument("folder", nargs="?", default="proofs", metavar="FOLDER", help="default: proofs")
    _timeout(parser, "each solver call", 120)


def _convert(commands: Any) -> None:
    example = "convert students.csv --receivers schools.csv --values scores --break-ties order -o market.json"
    parser = _command(commands, "convert", "markets", "turn any readable input into the JSON form", example)
    _market(parser)
    parser.add_argument("-o", "--output", metavar="FILE", help=".json, .csv or .tsv (default: JSON on standard output)")


def _report(commands: Any) -> None:
    purpose = "explain a market or certificate in one HTML page"
    parser = _command(
        commands,
        "report",
        "markets",
        purpose,
        "report cert.json -o report.html",
        "report market.json --target receiver-optimal",
    )
    _market(parser)
    parser.add_argument("-o", "--output", default="report.html", metavar="FILE", help="default: report.html")
