"""The options that name a market, reading it, and a look at the output paths before the work begins."""

from __future__ import annotations

from argparse import SUPPRESS, ArgumentParser, Namespace
from collections.abc import Iterator
from contextlib import contextmanager
from typing import TYPE_CHECKING, Any

import matchproof
from matchproof.market.errors import InputError, located, notify
from matchproof.market.formats.saving import require_writable, same_file
from matchproof.words.common import provenance

if TYPE_CHECKING:
    from matchproof.reading.reader import Reader

_PER_FILE = {
    "encoding": ("NAME", "for text that is neither Unicode nor Windows-1252"),
    "delimiter": ("MARK", "between cells: a character, or comma, semicolon, tab, bar, colon, arrow or space"),
    "header": ("yes|no", "whether a table has a header row"),
    "layout": ("choices|long|matrix", "how a table of lists is laid out"),
    "lists-run": ("across|down", "whether each row or each column is one list"),
    "name-column": ("COLUMN", "who each row is about, as in 'First name,Last name'; none numbers the rows from 1"),
    "choice-columns": ("COLUMNS", "the choices, best first, as in 'First,Second' or 4-6"),
    "capacity-column": ("COLUMN", "the receivers' seats; none gives each one seat"),
    "partner-column": ("COLUMN", "the matched receivers in a table of results"),
    "ignore-column": ("COLUMN", "leave a column out; may be repeated"),
    "separator": ("MARK", "between the names of a list in one cell, or none"),
    "values": ("ranks|scores", "whether lower or higher numbers are better"),
    "rows": ("proposers|receivers", "whom a matrix's rows stand for"),
    "best-grade": ("highest|lowest", "in the column that --priorities names"),
    "repeated-answers": ("keep-last|keep-first", "which row counts where one participant has several"),
    "decimal": ("point|comma", "the decimal mark, where 1,500 could be read in two ways"),
}


def add_market(parser: ArgumentParser, target: bool = True) -> None:
    parser.add_argument("market", metavar="MARKET", help="a market, a reading (.toml), or the proposers' lists alone")
    add_rest_of_market(parser, target)


def add_rest_of_market(parser: ArgumentParser, target: bool = True) -> None:
    if target:
        parser.add_argument(
            "--target",
            metavar="T",
            help="a file, proposer-optimal or receiver-optimal (default: the market's matching)",
        )
    pointer = "The options for reading tables are on one page: matchproof help reading"
    option = parser.add_argument_group("the rest of the market", pointer).add_argument
    option(
        "--receivers", metavar="FILE", help="the receivers' lists, if MARKET lacks them (a sheet is BOOK.xlsx:SHEET)"
    )
    option("--capacities", metavar="FILE", help="the receivers' capacities")
    option(
        "--priorities",
        metavar="RULE",
        help="receivers' lists where they have none: single or multiple lotteries, the file's order, all tied "
        "(for audit), the proposers' columns of grades or lottery numbers, or a table of those",
    )
    option(
        "--break-ties",
        choices=["order", "single", "multiple"],
        help="by file order, one lottery for all lists, or a lottery for each",
    )
    option("--seed", type=int, help="for those lotteries (default: 0)")
    option(
        "--lottery", metavar="COLUMN|FILE", help="published numbers that break the receivers' ties, the lowest first"
    )
    add_reading(parser, shown=False)


def add_reading(parser: ArgumentParser, shown: bool) -> None:
    """Every command that takes a market has these, and only their own page shows them."""

    def option(name: str, purpose: str, **more: Any) -> None:
        parser.add_argument(f"--{name}", help=purpose if shown else SUPPRESS, **more)

    forms = "json, yaml, table, xlsx, algmatch, algmatch-sm, algmatch-hr or preflib"
    option("format", f"MARKET's form: {forms}", metavar="FORM")
    for name, (metavar, purpose) in _PER_FILE.items():
        option(name, purpose, action="append", metavar=metavar)
    option("keep-zero-scores", "read a score of 0 or less as acceptable", action="store_true")
    option("partial-capacities", "give one seat to each receiver who is not in the capacities", action="store_true")
    option("accept", "take these answers to a question's doubts", action="append", metavar="CODES")
    option("repeats", "accept a list that names someone twice", choices=["keep-first"])


def reading_options_given(options: Namespace) -> list[str]:
    add_rest_of_market(alone := ArgumentParser())
    defaults = vars(alone.parse_args([]))
    return [f"--{name.replace('_', '-')}" for name, default in defaults.items() if vars(options)[name] is not default]


def reader_from(options: Namespace, needed_for: str | None = None) -> Reader:
    """`needed_for` names the command if it cannot do without the receivers' lists."""
    from matchproof.api.loading import options_of
    from matchproof.reading.drafting import EXTREMES
    from matchproof.reading.reader import Reader

    names = [name.replace("-", "_") for name in _PER_FILE if name != "ignore-column"]
    names += ["format", "break_ties", "seed", "repeats", "keep_zero_scores", "priorities", "partial_capacities"]
    names += ["lottery"]
    given = {name: getattr(options, name) for name in names}
    read = options_of(**given, ignore_columns=options.ignore_column, accept=",".join(options.accept or ()))
    return Reader(read, needed_for or ("solve" if getattr(options, "target", None) in EXTREMES else None))


@contextmanager
def summarised(reader: Reader, options: Namespace) -> Iterator[Reader]:
    """Note how each table was read, which explains an error as much as an answer."""
    try:
        yield reader
    finally:
        for summary in reader.summaries():
            notify(summary)
    _require_distinct(options, list(reader.files()))  # A reading names files that the command line does not.


def market_from(options: Namespace, to_force: bool = False, reader: Reader | None = None) -> matchproof.Market:
    """The market, with the target as its matching. A note says how each table was read."""
    from matchproof.api.loading import read_with
    from matchproof.reading.drafting import EXTREMES

    target = getattr(options, "target", None)
    with summarised(reader or reader_from(options), options) as reading:
        market = read_with(reading, options.market, options.receivers, options.capacities, target)
    if options.priorities:
        notify(next(provenance(market)))
    if to_force and target not in (None, *EXTREMES) and market.matching is not None:
        with located(target):  # Later, the complaint could only name the market's file.
            market.target_positions(market.matching)
    return market


def _require_distinct(options: Namespace, inputs: list[str]) -> None:
    taken = list(inputs)
    outputs = ("output", "lists", "results", "counterexample", "save_reading", "save_certificate")
    for output in filter(None, map(vars(options).get, outputs)):
        require_writable(output)
        if any(same_file(output, path) for path in taken):
            raise InputError(f"{output}: this command also reads or writes that file; choose another name")
        taken.append(output)


def require_outputs(options: Namespace, table: bool = False) -> None:
    """Refuse an output that cannot be written, or that would replace an input or another output."""
    from matchproof.reading.result_tables import require_table_suffix
    from matchproof.reading.text import split_sheet
    from matchproof.reading.writer import require_market_suffix

    given = vars(options)
    inputs = (given.get(key) for key in ("market", "receivers", "capacities", "target", "plan", "certificate"))
    _require_distinct(options, [split_sheet(path)[0] for path in inputs if isinstance(path, str)])
    if table and given.get("output"):
        require_table_suffix(given["output"])
    if given.get("lists"):
        require_market_suffix(given["lists"])
