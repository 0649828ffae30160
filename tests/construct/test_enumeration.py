"""`all_markets` against listing every named market and renaming it in every way."""

from collections import Counter
from itertools import permutations, product

import pytest
from oracles import all_lists, stable_matchings

import matchproof
from matchproof.construct.enumeration import Family, market_count
from matchproof.construct.small_markets import Kind


def numbered(document):
    def numbers(rows):
        return tuple(tuple(int(name[1:]) - 1 for name in row) for row in rows.values())

    target = tuple(-1 if own is None else int(own[1:]) - 1 for own in document.get("matching", {}).values())
    answers = () if "matching" in document else numbers(document["receivers"])
    return numbers(document["proposers"]), answers, tuple(document["capacities"].values()), target


def canonical(lists, answers, seats, target):
    return min(
        (
            tuple(tuple(women.index(w) for w in lists[m]) for m in men),
            answers and tuple(tuple(men.index(m) for m in answers[w]) for w in women),
            tuple(seats[w] for w in women),
            target and tuple(-1 if target[m] == -1 else women.index(target[m]) for m in men),
        )
        for men, women in product(permutations(range(len(lists))), permutations(range(len(seats))))
    )


def named_markets(p, r, lists, capacities, with_target):
    def profiles(owners, others):
        return product([row for row in all_lists(others) if lists != "complete" or len(row) == others], repeat=owners)

    for his, seats in product(profiles(p, r), product(capacities, repeat=r)):
        for hers in () if with_target else profiles(r, p):
            if lists != "mutual" or all((w in his[m]) == (m in hers[w]) for m in range(p) for w in range(r)):
                yield his, hers, seats, ()
        for target in product(*[(-1, *row) for row in his]) if with_target else ():
            full = sum(own != -1 for own in target) == min(p, sum(seats))
            if all(target.count(w) <= seats[w] for w in range(r)) and (full or lists != "complete"):
                yield his, (), seats, target


@pytest.mark.parametrize(
    "family",
    [
        (3, 2, "complete", (1, 2), False),
        (2, 2, "any", (0, 1), False),
        (1, 3, "any", (1,), False),
        (3, 2, "mutual", (1, 2), False),
        (3, 3, "complete", (1,), True),
        (3, 2, "complete", (0, 1, 2), True),
        (2, 2, "any", (0, 1, 2), True),
        (2, 3, "any", (1,), True),
        (0, 2, "any", (0, 1), False),
        (2, 0, "mutual", (1,), False),
    ],
)
def test_each_class_comes_once_with_its_size(family):
    p, r, lists, capacities, with_target = family
    found = matchproof.all_markets(p, r, lists=lists, capacities=capacities, with_target=with_target)
    expected = Counter(canonical(*market) for market in named_markets(*family))
    assert sorted((canonical(*numbered(market)), weight) for market, weight in found) == sorted(expected.items())
    assert market_count(Family(p, r, Kind(*family[2:]))) == expected.total()


def test_the_known_counts():
    """The most stable matchings are OEIS A357269."""
    assert sum(weight for _, weight in matchproof.all_markets(3, 3)) == 46_656
    counts = [[stable_matchings(*numbered(m)[:3]) for m, _ in matchproof.all_markets(n, n)] for n in (1, 2, 3)]
    assert [max(map(len, found)) for found in counts] == [1, 2, 3]


@pytest.mark.parametrize(
    ("size", "options", "complaint"),
    [
        ((4, 4), {}, "number 110,075,314,176 before renaming"),
        ((4, 3), {"lists": "any"}, "number 17,997,824,000 before"),
        ((10**6, 10**6), {"with_target": True}, "or more before renaming"),
        ((9, 1), {}, "renamings"),
        ((-1, 1), {}, "whole number"),
        ((1, 1), {"lists": "short"}, "complete, mutual or any"),
        ((1, 1), {"capacities": "12"}, "whole numbers"),
        ((1, 1), {"capacities": []}, "one or more"),
        ((1, 1), {"lists": "mutual", "with_target": True}, "not mutual"),
    ],
)
def test_the_call_itself_refuses(size, options, complaint):
    with pytest.raises(matchproof.InputError, match=complaint):
        matchproof.all_markets(*size, **options)
