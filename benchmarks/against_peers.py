"""matchproof beside `matching` and `algmatch`, from the same dicts."""

import random
import sys

import algmatch
from matching.games import StableMarriage
from measuring import Rows, side_by_side

import matchproof

SIZE = 500


def peers() -> Rows:
    rng, ids = random.Random(0), range(1, SIZE + 1)
    men, women = ({owner: rng.sample(ids, SIZE) for owner in ids} for _ in range(2))
    target = matchproof.solve(men, receivers=women, optimal_for="receivers").matching
    results = {}

    def with_matching() -> None:
        game = StableMarriage.create_from_dictionaries(men, women)
        results["matching"] = game.solve()
        assert game.check_stability()

    def with_algmatch() -> None:
        results["algmatch"] = algmatch.SM(dictionary={"men": men, "women": women}).get_stable_matching()

    def force() -> None:
        assert matchproof.force(men, target, receivers=women, engine="direct").minimal

    def solve_and_check() -> None:
        market = matchproof.load(men, receivers=women)
        assert matchproof.check(market, matchproof.solve(market).matching, engine="direct").stable

    sys.setrecursionlimit(100_000)  # `matching` copies its players recursively.
    times = side_by_side(with_matching, with_algmatch, force, solve_and_check)
    for result in results.values():
        assert matchproof.force(men, result, engine="direct").target == matchproof.solve(men, receivers=women).matching
    yield "500 x 500 from dicts", "seconds", "peer", "its seconds", "times faster"
    for label, ours in zip(("force and certify", "solve and check"), times[2:], strict=True):
        for peer, time in zip(("matching", "algmatch"), times[:2], strict=True):
            yield label, f"{ours:.3f}", peer, f"{time:.1f}", f"{time / ours:.0f}"
