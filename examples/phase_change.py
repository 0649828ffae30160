"""Plot the blacklists needed as the receivers go from fewer than the proposers to more.

Usage: python examples/phase_change.py [PICTURE] [MARKETS_PER_POINT]. It needs the [plot] extra.
"""

import sys
from statistics import mean

from matplotlib.figure import Figure

import matchproof

PROPOSERS = 40
SURPLUSES = range(-6, 7)
STYLES = {"truncation": "s-", "paper": "x--", "optimal": "o-"}


def mean_total(method: str, surplus: int, markets: int) -> float:
    """Over uniform random markets with complete lists, forcing the receiver-optimal matching."""
    sample = (matchproof.generate_random(PROPOSERS, receivers=PROPOSERS + surplus, seed=n) for n in range(markets))
    results = [matchproof.force(market, "receiver-optimal", method=method, engine="direct") for market in sample]
    assert all(result.verified for result in results)
    return mean(result.total for result in results)


def main(picture: str = "phase_change.png", markets: str = "50") -> None:
    figure = Figure(figsize=(7.5, 4.2), layout="constrained")
    axes = figure.subplots()
    for method, style in STYLES.items():
        totals = [mean_total(method, surplus, int(markets)) for surplus in SURPLUSES]
        axes.plot(SURPLUSES, totals, style, label=method, markerfacecolor="none", clip_on=False)
        print(f"{method:>10}:", *(f"{total:7.1f}" for total in totals))
    axes.set_yscale("symlog", linthresh=1, linscale=0.5)
    axes.set_yticks([0, 1, 10, 100, 1000], ["0", "1", "10", "100", "1,000"])
    axes.set(xlabel="receivers minus proposers", ylabel="mean total blacklist size", xticks=SURPLUSES, ylim=(0, 3000))
    axes.set_title(f"Forcing the receiver-optimal matching: {PROPOSERS} proposers, {markets} markets a point")
    axes.grid(alpha=0.3)
    axes.legend(loc="center left")
    figure.savefig(picture, dpi=120)


if __name__ == "__main__":
    main(*sys.argv[1:3])
