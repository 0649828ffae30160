"""`manipulate` beside `force` on the same market, and its growth with ten times the entries."""

from functools import partial

from measuring import Rows, city, side_by_side

import matchproof
from matchproof.api.loading import market_of, target_of


def liars() -> Rows:
    yield "market", "target", "liars", "seconds", "`force`", "ratio", "growth from a tenth of the entries"
    families = {
        "2,000 complete couples": [matchproof.generate_random(size) for size in (632, 2000)],
        "80,000 students, 800 schools": [city(students) for students in (8000, 80_000)],
    }
    for label, markets in families.items():
        optimal = [target_of(market_of(market, target="receiver-optimal")) for market in markets]
        stable = [market.with_matching(target) for market, target in zip(markets, optimal, strict=True)]
        for target, (small, large) in (("receiver-optimal", stable), ("random", markets)):
            before, ours, force = side_by_side(
                partial(matchproof.manipulate, small),
                partial(matchproof.manipulate, large),
                partial(matchproof.force, large, engine="direct"),
                rounds=5,
            )
            count = len(matchproof.manipulate(large).liars or ())
            yield (
                label,
                target,
                f"{count:,}",
                f"{ours:.2f}",
                f"{force:.2f}",
                f"{ours / force:.1f}",
                f"{ours / before:.1f}",
            )
