"""The paper's construction beside its bounds, divorces, and the command's start."""

import subprocess
import sys
from functools import partial
from math import log

import numpy as np
from measuring import Rows, seconds, verdict, whole_process

import matchproof

_SIZES = (250, 500, 1000)


def many_second_cases(size: int) -> matchproof.Market:
    """Swapped couples behind a long queue, which sends most steps to the induction's costly second case."""
    lists = np.tile(np.arange(size), (size, 1))
    return matchproof.load(lists, target=np.arange(size) ^ 1)


def paper() -> Rows:
    yield "paper", *(f"n = {size:,}" for size in _SIZES), "measured growth", "the paper's bound"
    families = (
        ("random", matchproof.generate_random, "n^2 log n on average"),
        ("tight", lambda size: matchproof.generate_tight([size - 1]), "n^2, distinct first choices"),
        ("identical lists, swapped couples", many_second_cases, "n^3 at worst"),
    )
    for label, make, bound in families:
        works = [partial(matchproof.force, make(size), method="paper", engine="direct") for size in _SIZES]
        times = [seconds(work, 1 if "worst" in bound else 3) for work in works]
        exponent = log(times[-1] / times[0]) / log(_SIZES[-1] / _SIZES[0])
        yield label, *(f"{time:.2f} s" for time in times), f"n^{exponent:.1f}", bound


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
