"""Plot the blacklists needed as the receivers go from fewer than the proposers to more.

Usage: python examples/phase_change.py [PICTURE] [MARKETS_PER_POINT]. It needs the [plot] extra.
"""

import sys
from statistics import mean

from matplotlib.figure import Figure

import matchproof

PROPOSERS = 40
SURPLUSES = range(-5, 6)
STYLES = {"optimal": "o-", "paper": "x--", "truncation": "s-"}
# Truncation can force only a stable matching, so it has no curve for a random target.
PANELS = {
    "the receiver-optimal matching": ("receiver-optimal", ["optimal", "paper", "truncation"]),
    "a random matching": (None, ["optimal", "paper"]),
}


def mean_total(method: str, target: str | None, surplus: int, markets: int) -> float:
    """Over uniform random markets with complete lists."""
    sample = (matchproof.generate_random(PROPOSERS, receivers=PROPOSERS + surplus, seed=n) for n in range(markets))
    results = [matchproof.force(market, target, method=method, engine="direct") for market in sample]
    assert all(result.verified for result in results)
    return mean(result.total for result in results)


def main(picture: str = "phase_change.png", markets: str = "50") -> None:
    figure = Figure(figsize=(9, 4), layout="constrained")
    figure.suptitle(f"Mean total blacklist size: {PROPOSERS} proposers, {markets} random markets a point")
    for axes, (title, (target, methods)) in zip(figure.subplots(1, 2), PANELS.items(), strict=True):
        for method in methods:
            totals = [mean_total(method, target, surplus, int(markets)) for surplus in SURPLUSES]
            axes.plot(SURPLUSES, totals, STYLES[method], label=method, markerfacecolor="none", clip_on=False)
        axes.set_yscale("symlog", linthresh=1, linscale=0.5)
        axes.set_yticks([0, 1, 10, 100, 1000], ["0", "1", "10", "100", "1,000"])
        axes.set(title=f"Forcing {title}", xlabel="receivers minus proposers", xticks=SURPLUSES, ylim=(0, 3000))
        axes.grid(alpha=0.3)
        axes.legend(loc="center left")
    figure.savefig(picture, dpi=110)
    print(f"Wrote {picture}.")


if __name__ == "__main__":
    main(*sys.argv[1:3])
