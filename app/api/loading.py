"""Getting a market and a target from whatever the user has."""

import inspect
import os
from dataclasses import replace
from typing import Any, overload

import numpy as np

from matchproof.api.common import Data, MarketLike
from matchproof.api.extremes import best_for
from matchproof.api.lotteries import require_no_equal_numbers, with_decisive_lottery
from matchproof.market.errors import InputError, located, notify
from matchproof.market.formats.files import FilePath
from matchproof.market.formats.markets import market_document
from matchproof.market.lists import Ints
from matchproof.market.model import Market, Matching
from matchproof.market.names import suggestion
from matchproof.market.progress import announce
from matchproof.market.tiers import TiedLists
from matchproof.market.ties import TiedMarket
from matchproof.reading.drafting import EXTREMES
from matchproof.reading.options import PerFile, ReadOptions, statements
from matchproof.reading.reader import Reader
from matchproof.reading.writer import write_market


def load(
    market: Data,
    *,
    receivers: Data | int | None = None,
    capacities: Data | None = None,
    target: Data | None = None,
    format: str | None = None,
    encoding: PerFile = None,
    layout: PerFile = None,
    values: PerFile = None,
    rows: PerFile = None,
    header: PerFile = None,
    ignore_columns: PerFile = (),
    break_ties: str | None = None,
    seed: int | None = None,
    repeats: str | None = None,
    delimiter: PerFile = None,
    name_column: PerFile = None,
    capacity_column: PerFile = None,
    choice_columns: PerFile = None,
    partner_column: PerFile = None,
    lists_run: PerFile = None,
    separator: PerFile = None,
    decimal: PerFile = None,
    keep_zero_scores: bool = False,
    priorities: str | None = None,
    best_grade: str | None = None,
    repeated_answers: PerFile = None,
    partial_capacities: bool = False,
    accept: str | None = None,
    lottery: Data | None = None,
) -> Market:
    """Read and validate a market, with `target` as its matching if one is given.

    `market` is a file, a reading (.toml), a dict in the JSON form, or the proposers' lists as a dict, array or table.
    The other arguments are those of the command line (docs/formats.md). One that describes a table may be a dict by
    file, such as `values={"receivers": "scores"}`. Where tables leave doubt, the `InputError` has the likeliest
    reading as `proposed`, and the value of `accept` that takes it.

    >>> load({"a": ["X", "Y"], "b": ["X"]}, capacities={"X": 2})
    <Market of 2 proposers and 2 receivers>
    """
    reading = {
        name: value for name, value in locals().items() if name not in ("market", "receivers", "capacities", "target")
    }
    reader = Reader(options_of(**reading))
    loaded = read_with(reader, market, receivers, capacities, target)
    note_left_out(reader)
    return loaded


def options_of(
    format: str | None = None,
    break_ties: str | None = None,
    seed: int | None = None,
    repeats: str | None = None,
    keep_zero_scores: bool = False,
    priorities: str | None = None,
    ignore_columns: PerFile = (),
    partial_capacities: bool = False,
    accept: str | None = None,
    lottery: Data | None = None,
    **per_file: PerFile,
) -> ReadOptions:
    for name in per_file.keys() - inspect.signature(load).parameters.keys():
        raise TypeError(f"{name!r} is not an option for reading a market")
    stated, codes = (
        statements(**per_file, ignore_column=ignore_columns),
        tuple((accept or "").replace(",", " ").split()),
    )
    rule = None if priorities is None else os.fspath(priorities)
    drawn = os.fspath(lottery) if isinstance(lottery, os.PathLike) else lottery
    return ReadOptions(
        format, stated, break_ties, seed, repeats, keep_zero_scores, rule, partial_capacities, codes, drawn
    )


def read_with_ties(
    reader: Reader, market: MarketLike, receivers: Data | None, capacities: Data | None, target: Data | None
) -> tuple[Market, Ints | None]:
    """The market with its ties kept, and any target. An extreme matching is that of the file's order."""
    side, partners = _extreme(target), None
    if isinstance(market, Market):
        market_of(market, receivers, capacities, outcome_only=True)
        loaded, partners = market, market.matching
        if target is not None and not side:
            loaded, partners = reader.partners(target, market, checked=False)
    else:
        loaded, partners = reader.tied_market(market, receivers, capacities, target)
    if side := side or reader.optimal_for:
        partners = _best(side, loaded)
    return with_decisive_lottery(loaded, partners, reader.lottery_origin), partners


def tied_market_with(
    reader: Reader, market: MarketLike, receivers: Data | None, capacities: Data | None, target: Data | None
) -> TiedMarket:
    """What an audit judges. Ties that a rule has broken count as broken, and those that a lottery breaks do not."""
    loaded, partners = read_with_ties(reader, market, receivers, capacities, target)
    ties = loaded.ties
    if ties and ties.by_rule:
        ties = replace(ties, proposers=TiedLists.of(loaded.proposer_lists)) if ties.lottery else None
    with located(loaded.source):
        loaded.true_lists("an audit")
    return TiedMarket.of(loaded, target_of(loaded) if partners is None else partners, ties)


def reader_for(market: MarketLike, needed_for: str | None, reading: dict[str, Any]) -> Reader:
    if isinstance(market, Market) and reading:
        raise InputError(f"a loaded market has been read already; pass its files to {needed_for or 'verify'} instead")
    return Reader(options_of(**reading), needed_for)


def read_with(
    reader: Reader, market: Data, receivers: Data | int | None, capacities: Data | None, target: Data | None
) -> Market:
    _extreme(target)
    roster = range(receivers) if isinstance(receivers, int | np.integer) else receivers
    loaded = reader.market(market, roster, capacities, target)
    loaded = with_decisive_lottery(loaded, loaded.matching, reader.lottery_origin)
    return loaded.with_matching(_best(side, loaded)) if (side := reader.optimal_for) else loaded


def note_left_out(reader: Reader) -> None:
    for note in reader.left_out():
        notify(note)


def _extreme(target: Data | None) -> str | None:
    """The side whose best stable matching the target names, if it is no file or data."""
    if not isinstance(target, str):
        return None
    if target not in EXTREMES and not os.path.exists(target) and (hint := suggestion(target, EXTREMES)):  # noqa: PTH110
        raise InputError(f"{target}: there is no such file{hint}")
    return EXTREMES.get(target)


def _best(side: str, market: Market) -> Matching:
    announce(f"finding the {side[:-1]}-optimal matching")
    return best_for(side, market, f"the target {side[:-1]}-optimal")


@overload
def convert(market: MarketLike) -> dict[str, Any]: ...
@overload
def convert(market: MarketLike, path: FilePath) -> None: ...
def convert(market: MarketLike, path: FilePath | None = None) -> dict[str, Any] | None:
    """The market in the JSON form; or write it to `path`, as one table if that ends in .csv or .tsv.

    >>> convert({1: [2]})
    {'proposers': {'1': ['2']}, 'receivers': ['2']}
    """
    if path is None:
        return market_document(market_of(market, outcome_only=True))
    write_market(market_of(market, outcome_only=True), path)
    return None


def market_of(
    market: MarketLike,
    receivers: Data | int | None = None,
    capacities: Data | None = None,
    target: Data | None = None,
    outcome_only: bool = False,
) -> Market:
    """The market, with `target` as its matching if one is given. Equal lottery numbers pass if `outcome_only`."""
    if not isinstance(market, Market):
        market = load(market, receivers=receivers, capacities=capacities, target=target)
        receivers = capacities = target = None
    if not outcome_only:
        require_no_equal_numbers(market)
    if receivers is not None or capacities is not None:
        raise InputError("a loaded market already has its receivers and capacities; pass them to load instead")
    if target is None:
        return market
    if side := _extreme(target):
        return market.with_matching(_best(side, market))
    assuming, matching = (reader := Reader(ReadOptions())).partners(target, market, checked=True)
    note_left_out(reader)
    return assuming.with_matching(matching)


def target_of(market: Market) -> Matching:
    with located(market.source):
        if market.matching is None:
            raise InputError("the market has no 'matching'; give --target a file, proposer-optimal or receiver-optimal")
    return market.matching
