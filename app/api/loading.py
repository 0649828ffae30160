"""Getting a market and a target from whatever the user has."""

import os
from collections.abc import Sequence
from typing import Any, overload

import numpy as np

from matchproof.api.common import Data, MarketLike
from matchproof.construct.deferred_acceptance import proposer_optimal, receiver_optimal
from matchproof.market.errors import InputError, located
from matchproof.market.formats import reader
from matchproof.market.formats.files import FilePath
from matchproof.market.formats.markets import build_market, market_document
from matchproof.market.formats.matchings import read_matching
from matchproof.market.formats.options import ReadOptions
from matchproof.market.formats.writer import write_market
from matchproof.market.model import Market, Matching
from matchproof.market.names import suggestion
from matchproof.market.progress import announce

EXTREMES = {"proposer-optimal": proposer_optimal, "receiver-optimal": receiver_optimal}


def load(
    market: Data,
    *,
    receivers: Data | int | None = None,
    capacities: Data | None = None,
    target: Data | None = None,
    format: str | None = None,
    encoding: str | None = None,
    layout: str | None = None,
    values: str | None = None,
    rows: str | None = None,
    header: str | None = None,
    ignore_columns: Sequence[str] = (),
    break_ties: str | None = None,
    seed: int = 0,
    repeats: str | None = None,
) -> Market:
    """Read and validate a market, with `target` as its matching if one is given.

    `market` is a file, a dict in the JSON form, or the proposers' lists alone as a dict or a 2-D array.
    The other arguments are those of the command line (docs/formats.md).

    >>> load({"a": ["X", "Y"], "b": ["X"]}, capacities={"X": 2})
    <Market of 2 proposers and 2 receivers>
    """
    options = ReadOptions(
        format, encoding, layout, values, rows, header, tuple(ignore_columns), break_ties, seed, repeats, forgiving=True
    )
    sections = reader.main_sections(market, options)
    roster = range(receivers) if isinstance(receivers, int | np.integer) else receivers
    for key, part in (("receivers", roster), ("capacities", capacities)):
        if part is not None:
            sections = reader.merged(sections, reader.part_sections(part, key, options, sections))
    loaded = build_market(sections, options, os.fspath(market) if isinstance(market, str | os.PathLike) else None)
    return loaded if target is None else loaded.with_matching(target_of(loaded, target, options))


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
        return market_document(market_of(market))
    write_market(market_of(market), path)
    return None


def market_of(market: MarketLike, receivers: Data | int | None = None, capacities: Data | None = None) -> Market:
    if not isinstance(market, Market):
        return load(market, receivers=receivers, capacities=capacities)
    if receivers is not None or capacities is not None:
        raise InputError("a loaded market already has its receivers and capacities; pass them to load instead")
    return market


def target_of(market: Market, target: Data | None, options: ReadOptions | None = None) -> Matching:
    if target is None:
        with located(market.source):
            if market.matching is None:
                raise InputError(
                    "the market has no 'matching'; give --target a file, proposer-optimal or receiver-optimal"
                )
        return market.matching
    if isinstance(target, str) and target in EXTREMES:
        announce(f"finding the {target} matching")
        with located(market.source):
            market.true_lists(f"the target {target}")
        return market.as_matching(EXTREMES[target](market))
    if isinstance(target, str) and not os.path.exists(target) and (hint := suggestion(target, EXTREMES)):  # noqa: PTH110
        raise InputError(f"{target}: there is no such file{hint}")
    return read_matching(reader.part_sections(target, "matching", options or ReadOptions(), {})["matching"], market)
