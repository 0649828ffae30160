"""Plot how many receivers must lie to get their best stable matching, as random markets grow.

Usage: python examples/liars_needed.py [PICTURE] [MARKETS_PER_POINT]. It needs the [plot] extra.
"""

import sys
from statistics import mean

from matplotlib.figure import Figure

import matchproof

SIZES = (10, 20, 50, 100, 200, 500)
SURPLUSES = {"as many receivers as proposers": 0, "one receiver fewer": -1, "one receiver more": 1}


def means(size: int, surplus: int, markets: int) -> tuple[float, float]:
    """The liars, and the proposers whom they drop, over uniform random markets with complete lists."""
    sample = (matchproof.generate_random(size, receivers=size + surplus, seed=seed) for seed in range(markets))
    results = [matchproof.manipulate(market, "receiver-optimal") for market in sample]
    return mean(len(result.liars or ()) for result in results), mean(result.dropped or 0 for result in results)


def main(picture: str = "liars_needed.png", markets: str = "100") -> None:
    figure = Figure(figsize=(9, 4), layout="constrained")
    figure.suptitle(f"Reaching the receivers' best stable matching: means of {markets} random markets a point")
    panels = figure.subplots(1, 2)
    for (label, surplus), style in zip(SURPLUSES.items(), ("o-", "s-", "x--"), strict=True):
        points = [means(size, surplus, int(markets)) for size in SIZES]
        for axes, values in zip(panels, zip(*points, strict=True), strict=True):
            axes.plot(SIZES, values, style, label=label, markerfacecolor="none", clip_on=False)
    for axes, title in zip(panels, ("Liars needed", "Proposers whom they drop"), strict=True):
        axes.set(title=title, xlabel="proposers", xscale="log", ylim=(0, None))
        axes.set_xticks(SIZES, list(map(str, SIZES)))
        axes.grid(alpha=0.3)
    panels[1].legend(loc="upper left")
    figure.savefig(picture, dpi=110)
    print(f"Wrote {picture}.")


if __name__ == "__main__":
    main(*sys.argv[1:3])
