"""Timing and memory, and the markets that several benchmarks share."""

import gc
import os
import subprocess
import sys
import time
import tracemalloc
from collections.abc import Callable, Iterator, Sequence
from functools import partial
from pathlib import Path
from typing import Any, TypeVar

import numpy as np
from numpy.typing import NDArray

import matchproof

Rows = Iterator[tuple[str, ...]]  # A header, then the rows of a table.
Array = NDArray[Any]
Cost = TypeVar("Cost", float, tuple[float, float])

# A child starts with its parent's peak on Linux, so a small go-between does the starting.
_GO_BETWEEN = """import resource, subprocess, sys, time
start = time.perf_counter()
status = subprocess.run(sys.argv[2:], stdout=subprocess.DEVNULL, stderr=subprocess.DEVNULL).returncode
if status != int(sys.argv[1]):
    sys.exit(status or 1)
print(time.perf_counter() - start, resource.getrusage(resource.RUSAGE_CHILDREN).ru_maxrss)"""


def in_turns(measurements: Sequence[Callable[[], Cost]], rounds: int) -> list[Cost]:
    """The least result of each, which is the one least disturbed. Taking turns exposes all to the same drift."""
    results = [[measure() for measure in measurements] for _ in range(rounds)]
    return [min(costs) for costs in zip(*results, strict=True)]


def _timed(work: Callable[[], object]) -> float:
    gc.collect()
    start = time.perf_counter()
    work()
    return time.perf_counter() - start


def side_by_side(*works: Callable[[], object], rounds: int = 3) -> list[float]:
    """The seconds of each call."""
    return in_turns([partial(_timed, work) for work in works], rounds)


def seconds(work: Callable[[], object], rounds: int = 3) -> float:
    return side_by_side(work, rounds=rounds)[0]


def allocated_megabytes(work: Callable[[], object]) -> float:
    tracemalloc.start()
    work()
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    return peak / 1e6


def whole_process(*arguments: object, status: int = 0) -> tuple[float, float]:
    """The seconds and peak resident megabytes of a Python process with these arguments, which must end in `status`."""
    command = [sys.executable, "-c", _GO_BETWEEN, str(status), sys.executable, *map(str, arguments)]
    elapsed, peak = subprocess.run(command, check=True, stdout=subprocess.PIPE, text=True).stdout.split()
    return float(elapsed), int(peak) / (1e6 if sys.platform == "darwin" else 1e3)


def command(*arguments: object, status: int = 0) -> Callable[[], tuple[float, float]]:
    """A measurement of the whole process of one matchproof command."""
    return partial(whole_process, "-m", "matchproof", *arguments, status=status)


def random_arrays(size: int, length: int) -> tuple[Array, Array]:
    """Random lists and a random perfect target, with each partner at a random place in his list."""
    generator = np.random.default_rng(0)
    target = generator.permutation(size).astype(np.int32)
    if length == size:
        return generator.permuted(np.tile(np.arange(size, dtype=np.int32), (size, 1)), axis=1), target
    # Positive gaps that add up to less than the size give distinct choices.
    offsets = generator.integers(1, size // length, (size, length), dtype=np.int32).cumsum(axis=1, dtype=np.int32)
    offsets[:, 0] = 0
    return generator.permuted((offsets + target[:, None]) % size, axis=1), target


def city(students: int = 80_000) -> matchproof.Market:
    """Students with 12 choices, and a school of 100 seats for every 100 of them."""
    return matchproof.generate_random(students, receivers=students // 100, length=12, capacity=100)


def real_markets() -> list[Path]:
    folder = os.environ.get("MATCHPROOF_MARKETS")
    return sorted(Path(folder).glob("wpi_*.json")) if folder else []


def tight_arrays(size: int) -> tuple[Array, Array]:
    everyone = np.arange(size, dtype=np.int32)
    return (everyone[:, None] + everyone + 1) % size, everyone
