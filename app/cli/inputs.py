"""From a command's options to its market, and a look at its output paths before the work begins."""

from argparse import Namespace
from pathlib import Path

from matchproof.api.loading import EXTREMES, load
from matchproof.market.errors import InputError, located
from matchproof.market.formats.files import require_writable
from matchproof.market.formats.writer import require_market_suffix
from matchproof.market.model import Market


def market_from(options: Namespace, to_force: bool = False) -> Market:
    """The market, with the target as its matching."""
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
