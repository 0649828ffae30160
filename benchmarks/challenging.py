"""How soon `challenge` finds each planted fault, and how small its market is."""

import os
import time
from pathlib import Path

from measuring import Rows

import matchproof

_SOLVERS = Path(__file__).resolve().parents[1] / "examples" / "challenge" / "solvers.py"
_FAULTS = ("ignores_no_seats", "trusts_proposers", "swaps_sides", "compares_three", "gives_up_early")


def challenges() -> Rows:
    yield "solver", "markets that passed", "smallest failure", "seconds", "processor seconds"
    for name in (*_FAULTS, "solve"):
        began, used = time.perf_counter(), sum(os.times()[:4])
        result = matchproof.challenge(solver=f"{_SOLVERS}:{name}")
        seconds, processor = time.perf_counter() - began, sum(os.times()[:4]) - used
        found = result.counterexample
        size = f"{len(found['proposers'])} x {len(found['receivers'])}" if found else "none"
        yield f"`{name}`", f"{result.tried:,}", size, f"{seconds:.1f}", f"{processor:.1f}"
