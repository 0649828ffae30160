"""The options that name a market, reading it, and a look at the output paths before the work begins."""

from __future__ import annotations

from argparse import ArgumentParser, Namespace
from pathlib import Path

import matchproof
from matchproof.market.errors import InputError, located
from matchproof.market.formats.files import require_writable
from matchproof.market.formats.options import FORMATS, TIE_RULES


def add_market(parser: ArgumentParser, target: bool = True) -> None:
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


def market_from(options: Namespace, to_force: bool = False) -> matchproof.Market:
    """The market, with the target as its matching."""
    from matchproof.api.loading import EXTREMES, load

    target = getattr(options, "target", None)
    market = load(
        options.market,
        receivers=options.receivers,
        capacities=options.capacities,
        target=target,
        format=options.format,
        encoding=options.encoding,
        layout=options.layout,
        values=options.values,
        rows=options.rows,
        header=options.header,
        ignore_columns=options.ignore_column,
        break_ties=options.break_ties,
        seed=options.seed,
        repeats=options.repeats,
    )
    if to_force and target not in (None, *EXTREMES) and market.matching is not None:
        with located(target):  # Later, the complaint could only name the market's file.
            market.target_positions(market.matching)
    return market


def require_outputs(options: Namespace) -> None:
    """Refuse an output that cannot be written, or that would replace an input or another output."""
    from matchproof.market.formats.writer import require_market_suffix

    given = vars(options)
    taken = [given.get(key) for key in ("market", "receivers", "capacities", "target", "plan")]
    paths = {Path(path).resolve() for path in taken if isinstance(path, str)}
    for output in filter(None, (given.get("output"), given.get("lists"))):
        require_writable(output)
        if Path(output).resolve() in paths:
            raise InputError(f"{output}: this command also reads or writes that file; choose another name")
        paths.add(Path(output).resolve())
    if given.get("lists"):
        require_market_suffix(given["lists"])
