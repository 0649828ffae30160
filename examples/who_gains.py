"""Plot the share of receivers who could gain by lying alone, as random markets grow and get one more proposer.

Usage: python examples/who_gains.py [PICTURE] [MARKETS_PER_POINT]. It needs the [plot] extra.
"""

import sys

from matplotlib.figure import Figure
from matplotlib.ticker import PercentFormatter

import matchproof

SIZES = (5, 10, 20, 50, 100, 200)
SURPLUSES = {"As many proposers as receivers": 0, "One more proposer": 1}


def shares(size: int, surplus: int, markets: int) -> tuple[float, float]:
    """Of those who gain by some lie, and by reordering alone, in uniform random markets with complete lists."""
    sample = (matchproof.generate_random(size + surplus, receivers=size, seed=seed) for seed in range(markets))
    dropped = [gain.dropped for market in sample for gain in matchproof.gains(market).gainers.values()]
    return len(dropped) / (size * markets), dropped.count(0) / (size * markets)


def main(picture: str = "who_gains.png", markets: str = "50") -> None:
    figure = Figure(figsize=(9, 4), layout="constrained")
    figure.suptitle(f"Receivers who could gain by lying alone: means of {markets} random markets a point")
    panels = figure.subplots(1, 2, sharey=True)
    for axes, (title, surplus) in zip(panels, SURPLUSES.items(), strict=True):
        dropping, reordering = zip(*(shares(size, surplus, int(markets)) for size in SIZES), strict=True)
        axes.plot(SIZES, dropping, "o-", label="if dropping is allowed", markerfacecolor="none", markersize=9)
        axes.plot(SIZES, reordering, "x--", label="by reordering alone")
        axes.set(title=title, xlabel="receivers", xscale="log", ylim=(0, 1))
        axes.set_xticks(SIZES, list(map(str, SIZES)))
        axes.grid(alpha=0.3)
    panels[0].yaxis.set_major_formatter(PercentFormatter(1))
    panels[1].legend(loc="upper left")
    figure.savefig(picture, dpi=110)
    print(f"Wrote {picture}.")


if __name__ == "__main__":
    main(*sys.argv[1:3])
