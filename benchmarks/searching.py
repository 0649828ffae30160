"""How far `search` reaches at each level. It draws docs/search_reach.png, which needs the [plot] extra."""

import json
import subprocess
import tempfile
from collections.abc import Callable
from pathlib import Path

import numpy as np
from measuring import Rows, command

import matchproof

_SECONDS, _MEGABYTES = 60, 2000
_PICTURE = Path(__file__).resolve().parents[1] / "docs" / "search_reach.png"


def block(size: int) -> matchproof.Market:
    return matchproof.generate_tight([size - 1])


def shuffled_blocks(size: int) -> matchproof.Market:
    """Blocks of a half, three tenths and a fifth of the couples."""
    couples = [size // 2, size * 3 // 10]
    document = matchproof.convert(matchproof.generate_tight([n - 1 for n in (*couples, size - sum(couples))]))
    generator = np.random.default_rng(0)
    proposers = {
        name: document["proposers"][name] for name in generator.permutation(list(document["proposers"])).tolist()
    }
    receivers = generator.permutation(document["receivers"]).tolist()
    return matchproof.load(proposers, receivers=receivers, target=document["matching"])


def with_capacities(size: int) -> matchproof.Market:
    return matchproof.generate_random(size, receivers=size // 2, capacity=2)


def _measured(market: matchproof.Market, level: str) -> tuple[float, float] | str:
    """The seconds and peak megabytes of finding the least total, or why it was not found."""
    with tempfile.TemporaryDirectory() as folder:
        matchproof.convert(market, path := Path(folder, "market.json"))
        limits = ("--timeout", _SECONDS, "--max-memory", _MEGABYTES, "--lists", found := Path(folder, "found.json"))
        try:
            cost = command("search", path, "--level", level, *limits)()
        except subprocess.CalledProcessError as error:
            return "too large" if error.returncode == 2 else "undecided"
        listed = sum(map(len, json.loads(found.read_text())["receivers"].values()))
    assert len(market.proposers) * len(market.receivers) - listed == matchproof.force(market, engine="direct").total
    return cost


def reach() -> Rows:
    yield "market", "level", "seconds and peak MB for the least total", "first size that fails"
    families: dict[tuple[str, str], tuple[Callable[[int], matchproof.Market], tuple[int, ...]]] = {
        ("one cyclic block", "definition"): (block, (4, 8, 12, 16, 20, 24, 28)),
        ("three blocks, shuffled", "definition"): (shuffled_blocks, (10, 20, 30, 40)),
        ("random and complete", "definition"): (matchproof.generate_random, (10, 20, 30, 40)),
        ("random, two seats each", "definition"): (with_capacities, (10, 20, 30, 40, 50)),
        ("one cyclic block", "run"): (block, (8, 30, 50, 100, 150, 200)),
        ("three blocks, shuffled", "run"): (shuffled_blocks, (30, 50, 100, 150, 200, 300)),
        ("random and complete", "run"): (matchproof.generate_random, (30, 50, 100, 150, 200, 300)),
        ("random, two seats each", "run"): (with_capacities, (30, 50, 100, 150, 200, 300)),
    }
    curves = {}
    for (label, level), (make, sizes) in families.items():
        points, end = {}, ""
        for size in sizes:
            if isinstance(cost := _measured(make(size), level), str):
                end = f"{size}: {cost}"
                break
            points[size] = cost
        curves[f"{level}: {label}"] = points
        yield label, f"`{level}`", "; ".join(f"n = {n}: {t:.1f} s, {mb:,.0f} MB" for n, (t, mb) in points.items()), end
    _draw(curves)


def _draw(curves: dict[str, dict[int, tuple[float, float]]]) -> None:
    from matplotlib.figure import Figure

    axes = (figure := Figure(figsize=(8, 5), layout="constrained")).subplots()
    for number, (label, points) in enumerate(curves.items()):
        style = f"C{number % 4}{'o^xd'[number % 4]}{'--' if label.startswith('definition') else '-'}"
        axes.plot(list(points), [time for time, _ in points.values()], style, label=label, markerfacecolor="none")
    axes.set(
        title="Finding the least total by search", xlabel="proposers", ylabel="seconds", xscale="log", yscale="log"
    )
    axes.set_xticks(ticks := [4, 8, 15, 30, 50, 100, 200], list(map(str, ticks)))
    axes.set_yticks([1, 10, 100], ["1", "10", "100"])
    axes.minorticks_off()
    axes.grid(alpha=0.3)
    figure.legend(loc="outside lower center", ncols=2, fontsize="small")
    figure.savefig(_PICTURE, dpi=110)
