"""The whole process of `gains`, beside `solve` on the same file."""

import tempfile
from pathlib import Path

from measuring import Rows, city, command, in_turns, real_markets

import matchproof


def gains() -> Rows:
    yield "market", "could gain", "without dropping", "seconds", "`solve`", "ratio", "peak MB"
    markets = {path.stem: matchproof.load(path) for path in real_markets()}
    markets["500 complete couples"] = matchproof.generate_random(500)
    markets["80,000 students, 800 schools of 100 seats"] = city()
    markets["The same with 105 seats"] = matchproof.generate_random(80_000, receivers=800, length=12, capacity=105)
    with tempfile.TemporaryDirectory() as folder:
        for label, market in markets.items():
            matchproof.convert(market, path := Path(folder, "market.json"))
            dropped = [gain.dropped for gain in matchproof.gains(market).gainers.values()]
            ours, solving = in_turns([command("gains", path, status=0 if dropped else 1), command("solve", path)], 3)
            counts = f"{len(dropped):,} of {len(market.receivers):,}", f"{dropped.count(0):,}"
            yield (
                label,
                *counts,
                f"{ours[0]:.1f}",
                f"{solving[0]:.1f}",
                f"{ours[0] / solving[0]:.1f}",
                f"{ours[1]:,.0f}",
            )
