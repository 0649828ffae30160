"""Large markets beside the bare graph work, and growth with ten times the input."""

import sys
import tempfile
from collections.abc import Iterable
from functools import partial
from pathlib import Path

import numpy as np
from measuring import (
    Array,
    Rows,
    allocated_megabytes,
    command,
    in_turns,
    random_arrays,
    side_by_side,
    tight_arrays,
    whole_process,
)
from scipy.sparse import csr_array
from scipy.sparse.csgraph import breadth_first_order, connected_components

import matchproof


def force(lists: Array, target: Array) -> None:
    assert matchproof.force(lists, target, engine="direct").minimal


def bare_graph_work(lists: Array, target: Array) -> None:
    """Build the suitor graph, and make one strong-components pass and one breadth-first pass."""
    places = (lists == target[:, None]).argmax(axis=1)
    courted = lists[np.arange(lists.shape[1]) < places[:, None]]
    graph = csr_array((np.ones(len(courted)), (courted, np.repeat(target, places))), shape=(len(target), len(target)))
    connected_components(graph, connection="strong")
    breadth_first_order(graph, int(np.diff(graph.indptr).argmax()))


def scale() -> Rows:
    yield "force and certify from arrays", "seconds", "bare graph work", "ratio", "peak MB"
    for size, length in ((5000, 5000), (1_000_000, 12)):
        arrays = random_arrays(size, length)
        bare, ours = side_by_side(partial(bare_graph_work, *arrays), partial(force, *arrays), rounds=5)
        peak = whole_process(__file__, size, length)[1]
        yield (
            f"{size:,} a side, lists of {length:,}",
            f"{ours:.2f}",
            f"{bare:.2f}",
            f"{ours / bare:.1f}",
            f"{peak:,.0f}",
        )


def growth() -> Rows:
    def row(label: str, small: tuple[float, float], large: tuple[float, float]) -> tuple[str, ...]:
        time, memory = large[0] / small[0], large[1] / small[1]
        times, sizes = f"{small[0]:.2f} to {large[0]:.2f}", f"{small[1]:,.0f} to {large[1]:,.0f}"
        return label, times, f"{time:.1f}", sizes, f"{memory:.1f}"

    def in_library(label: str, small: tuple[Array, Array], large: tuple[Array, Array]) -> tuple[str, ...]:
        works = [partial(work, *arrays) for work in (force, bare_graph_work) for arrays in (small, large)]
        *times, bare_small, bare_large = side_by_side(*works, rounds=5)
        costs = zip(times, map(allocated_megabytes, works[:2]), strict=True)
        return *row(label, *costs), f"{bare_large / bare_small:.1f}"

    def at_command_line(markets: Iterable[matchproof.Market]) -> list[tuple[float, float]]:
        with tempfile.TemporaryDirectory() as folder:
            commands = []
            for number, market in enumerate(markets):
                matchproof.convert(market, path := Path(folder, f"market{number}.json"))
                commands.append(command("force", path, "--engine", "direct", "-o", Path(folder, "cert.json")))
            return in_turns(commands, 2)

    yield "ten times the entries", "seconds", "ratio", "MB", "ratio", "ratio of the bare graph work"
    arrays = {
        "random, n = 1,581 to 5,000": (random_arrays(n, n) for n in (1581, 5000)),
        "lists of 12, n = 100,000 to 1,000,000": (random_arrays(n, 12) for n in (10**5, 10**6)),
        "tight, n = 1,581 to 5,000": (tight_arrays(n) for n in (1581, 5000)),
    }
    for label, inputs in arrays.items():
        yield in_library(f"library, {label}", *inputs)
    markets = {
        "random, n = 700 to 2,214": (matchproof.generate_random(n) for n in (700, 2214)),
        "lists of 12, n = 30,000 to 300,000": (matchproof.generate_random(n, length=12) for n in (30_000, 300_000)),
        "tight, n = 700 to 2,214": (matchproof.generate_tight([n - 1]) for n in (700, 2214)),
    }
    for label, pair in markets.items():
        yield *row(f"command line, {label}", *at_command_line(pair)), ""


if __name__ == "__main__":
    force(*random_arrays(*map(int, sys.argv[1:3])))
