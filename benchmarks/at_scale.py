"""Large markets beside the bare graph work, and growth with ten times the input."""

import sys
import tempfile
from functools import partial
from pathlib import Path

import numpy as np
from measuring import Array, Rows, allocated_megabytes, random_arrays, seconds, tight_arrays, whole_process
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
        bare, ours = seconds(partial(bare_graph_work, *arrays), 5), seconds(partial(force, *arrays), 5)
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

    def in_library(arrays: tuple[Array, Array]) -> tuple[float, float]:
        return seconds(partial(force, *arrays), 5), allocated_megabytes(partial(force, *arrays))

    def at_command_line(market: matchproof.Market) -> tuple[float, float]:
        with tempfile.TemporaryDirectory() as folder:
            matchproof.convert(market, path := Path(folder, "market.json"))
            command = ["-m", "matchproof", "force", path, "--engine", "direct", "-o", Path(folder, "cert.json")]
            return min(whole_process(*command) for _ in range(2))

    yield "ten times the entries", "seconds", "ratio", "MB", "ratio"
    yield row("library, random, n = 1,581 to 5,000", *(in_library(random_arrays(n, n)) for n in (1581, 5000)))
    yield row(
        "library, lists of 12, n = 100,000 to 1,000,000", *(in_library(random_arrays(n, 12)) for n in (10**5, 10**6))
    )
    yield row("library, tight, n = 1,581 to 5,000", *(in_library(tight_arrays(n)) for n in (1581, 5000)))
    markets = {
        "random, n = 700 to 2,214": (matchproof.generate_random(n) for n in (700, 2214)),
        "lists of 12, n = 30,000 to 300,000": (matchproof.generate_random(n, length=12) for n in (30_000, 300_000)),
        "tight, n = 700 to 2,214": (matchproof.generate_tight([n - 1]) for n in (700, 2214)),
    }
    for label, pair in markets.items():
        yield row(f"command line, {label}", *map(at_command_line, pair))


if __name__ == "__main__":
    force(*random_arrays(*map(int, sys.argv[1:3])))
