"""The paper's construction beside its bounds, divorces, and the command's start."""

from functools import partial
from math import log

import numpy as np
from measuring import Rows, command, in_turns, seconds, side_by_side

import matchproof


def many_second_cases(size: int) -> matchproof.Market:
    """Swapped couples who first try every earlier receiver, so each swap takes the induction's second case."""
    lists = {m: [*range(m & ~1), m ^ 1, m] for m in range(size)}
    return matchproof.load(lists, receivers=size, target=np.arange(size))


def paper() -> Rows:
    yield "paper", "seconds", "measured growth", "the paper's bound"
    families = (
        ("random", matchproof.generate_random, 1000, "n^2 log n on average"),
        ("tight", lambda size: matchproof.generate_tight([size - 1]), 1000, "n^2 with distinct first choices"),
        ("built to be slow", many_second_cases, 400, "n^3 at worst"),
    )
    for label, make, largest, bound in families:
        sizes = (largest // 4, largest // 2, largest)
        times = side_by_side(*(partial(matchproof.force, make(n), method="paper", engine="direct") for n in sizes))
        measured = "; ".join(f"n = {size:,}: {time:.2f}" for size, time in zip(sizes, times, strict=True))
        yield label, measured, f"n^{log(times[-1] / times[0], 4):.1f}", bound


def commands() -> Rows:
    yield "command", "seconds"
    markets = {
        "random, 200 couples": matchproof.generate_random(200),
        "tight, 200 couples": matchproof.generate_tight([199]),
        "random, 200 proposers and 250 receivers": matchproof.generate_random(200, receivers=250),
    }
    for label, market in markets.items():
        yield f"`divorces`, {label}", f"{seconds(partial(matchproof.divorces, market)):.2f}"
    yield "`theorems`", f"{command('theorems')()[0]:.0f}"
    yield "`--help`", f"{in_turns([command('--help')], 3)[0][0]:.2f}"
