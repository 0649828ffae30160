"""The paper's construction beside its bounds, divorces, and the command's start."""

import subprocess
import sys
from functools import partial
from math import log

import numpy as np
from measuring import Rows, seconds, verdict, whole_process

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
        times = [seconds(partial(matchproof.force, make(size), method="paper", engine="direct")) for size in sizes]
        measured = "; ".join(f"n = {size:,}: {time:.2f}" for size, time in zip(sizes, times, strict=True))
        yield label, measured, f"n^{log(times[-1] / times[0], 4):.1f}", bound


def commands() -> Rows:
    yield "command", "seconds", "target"
    for label, market in (("random", matchproof.generate_random(200)), ("tight", matchproof.generate_tight([199]))):
        time = seconds(partial(matchproof.divorces, market))
        yield f"divorces, {label}, n = 200", f"{time:.2f}", f"seconds: {verdict(time < 10)}"
    time = whole_process("-m", "matchproof", "theorems")[0]
    yield "theorems", f"{time:.0f}", f"a minute: {verdict(time < 60)}"
    imports = subprocess.run(
        [sys.executable, "-X", "importtime", "-m", "matchproof", "--help"], capture_output=True, text=True
    )
    light = not any(f" {name}\n" in imports.stderr for name in ("z3", "scipy", "matplotlib"))
    time = min(whole_process("-m", "matchproof", "--help")[0] for _ in range(3))
    yield "--help", f"{time:.2f}", f"no Z3, SciPy or Matplotlib: {verdict(light)}"
