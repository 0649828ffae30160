"""`solve` on arrays beside one pass that turns lists into ranks, and `force` on JSON beside a bare script."""

import tempfile
from collections.abc import Callable
from functools import partial
from pathlib import Path
from typing import Any

import numpy as np
from measuring import Array, Rows, command, in_turns, side_by_side, whole_process

import matchproof

# It starts as the command does, with the collector held back, which halves the time of parsing.
_BARE_SCRIPT = """import gc, json, sys
gc.disable()
market = json.load(open(sys.argv[1]))
numbers = {side: {name: k for k, name in enumerate(market[side])} for side in ("proposers", "receivers")}
for side, other in (("proposers", "receivers"), ("receivers", "proposers")):
    lists = [[numbers[other][name] for name in row] for row in market[side].values()]
open(sys.argv[2], "w").write(json.dumps(market))"""


def _ranks(*sides: Array) -> list[Array]:
    tables = [np.empty_like(lists) for lists in sides]
    for table, lists in zip(tables, sides, strict=True):
        np.put_along_axis(table, lists, np.arange(lists.shape[1]), axis=1)
    return tables


def _solve(proposers: Array, receivers: Array) -> Any:
    return matchproof.solve(proposers, receivers=receivers).matching


def solving() -> Rows:
    yield "`solve` on arrays", "seconds", "one pass for the ranks", "ratio"
    for size, alike in ((5000, False), (2000, True)):
        generator = np.random.default_rng(0)
        proposers, receivers = (generator.permuted(np.tile(np.arange(size), (size, 1)), axis=1) for _ in range(2))
        proposers = np.tile(proposers[0], (size, 1)) if alike else proposers
        ours, bare = side_by_side(*(partial(work, proposers, receivers) for work in (_solve, _ranks)), rounds=7)
        label = f"{size:,} complete couples" + " whose proposers all have one list" * alike
        yield label, f"{ours:.3f}", f"{bare:.3f}", f"{ours / bare:.1f}"


def files() -> Rows:
    yield "`force -o` on JSON", "seconds", "bare script", "ratio", "peak MB", "the script's"
    with tempfile.TemporaryDirectory() as folder:
        path, output = Path(folder, "market.json"), Path(folder, "output.json")
        matchproof.convert(matchproof.generate_random(200_000, length=12), path)
        script: Callable[[], tuple[float, float]] = partial(whole_process, "-c", _BARE_SCRIPT, path, output)
        (ours, peak), (bare, least) = in_turns([command("force", path, "-o", output), script], 3)
        figures = f"{ours:.1f}", f"{bare:.1f}", f"{ours / bare:.1f}", f"{peak:,.0f}", f"{least:,.0f}"
        yield "200,000 a side, lists of 12", *figures
