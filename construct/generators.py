"""Seeded random markets, and the families that make Theorems 5 and 7 tight."""

from collections.abc import Mapping, Sequence

import numpy as np

from matchproof.market import limits
from matchproof.market.errors import InputError
from matchproof.market.lists import Ints, Lists
from matchproof.market.model import NOBODY, Market
from matchproof.market.names import Side


def sides(proposer_count: int, receiver_count: int) -> tuple[Side, Side]:
    """Generated participants are p1, p2, ... and r1, r2, ..."""
    limits.require_within(max(proposer_count, receiver_count), limits.PARTICIPANTS, "participants a side")
    return (
        Side("proposer", [f"p{number + 1}" for number in range(proposer_count)]),
        Side("receiver", [f"r{number + 1}" for number in range(receiver_count)]),
    )


def random_market(proposer_count: int, receiver_count: int, length: int, capacity: int, seed: int) -> Market:
    """Uniform lists of `length`, receivers who rank their applicants at random, and a random maximal target."""
    if length > receiver_count:
        raise InputError(f"lists of {length} need at least {length} receivers, not {receiver_count}")
    limits.require_within(proposer_count * length, limits.ENTRIES, "list entries", "use a shorter --length")
    proposers, receivers = sides(proposer_count, receiver_count)
    generator = np.random.default_rng(seed)
    choices = _distinct_choices(generator, proposer_count, receiver_count, length)
    lists = Lists.from_lengths(np.full(proposer_count, length), choices.ravel())
    shuffle = generator.permutation(choices.size)
    applicants = Lists.from_pairs(lists.items[shuffle], shuffle // max(length, 1), receiver_count)

    seats = [capacity] * receiver_count
    target = np.full(proposer_count, NOBODY)
    for proposer in generator.permutation(proposer_count).tolist():
        for receiver in generator.permutation(choices[proposer]).tolist():
            if seats[receiver]:
                seats[receiver] -= 1
                target[proposer] = receiver
                break
    return Market(proposers, receivers, lists, applicants, np.full(receiver_count, capacity), target)


def _distinct_choices(generator: np.random.Generator, rows: int, options: int, length: int) -> Ints:
    if length * length > options:
        choices = np.empty((rows, length), np.int32)
        for row in choices:
            row[:] = generator.choice(options, length, replace=False)
        return choices
    # Short lists seldom repeat a choice, so draw them all at once and redraw those that do.
    choices = np.empty((rows, length), np.int32)
    redraw = np.arange(rows)
    while len(redraw):
        choices[redraw] = generator.integers(max(options, 1), size=(len(redraw), length))
        redraw = redraw[(np.diff(np.sort(choices[redraw], axis=1), axis=1) == 0).any(axis=1)]
    return choices


def tight_market(sizes: Sequence[int], couples: int) -> Market:
    """Theorem 5's market, in which blacklists of these sizes are needed. Spare couples need none."""
    return tight_partial_market(sizes, couples, [], [])


def tight_partial_market(
    sizes: Sequence[int],
    couples: int,
    refused_by_single_proposers: Sequence[Sequence[int]],
    refused_by_single_receivers: Sequence[Sequence[int]],
) -> Market:
    """Theorem 7's market. Couples come first on each side, then the unmatched with their blacklists."""
    proposer_count = couples + len(refused_by_single_proposers)
    receiver_count = couples + len(refused_by_single_receivers)
    limits.require_within(proposer_count * receiver_count, limits.ENTRIES, "list entries")
    single_lists = [np.setdiff1d(np.arange(receiver_count), refused) for refused in refused_by_single_proposers]
    helped = {int(receiver) for row in single_lists for receiver in row if receiver < couples}
    if any(size < 1 for size in sizes):
        raise InputError("every blacklist size must be at least 1")
    if sum(sizes) + len(sizes) > couples - len(helped):
        raise InputError(
            f"blacklists of sizes {', '.join(map(str, sizes))} need {sum(sizes) + len(sizes)} couples "
            f"whom no unmatched proposer lists, and there are {couples - len(helped)}"
        )

    own_block: dict[int, Ints] = {}
    spare = np.array([receiver for receiver in range(couples) if receiver not in helped], np.int64)
    for size in sizes:
        block, spare = spare[: size + 1], spare[size + 1 :]
        own_block.update((int(member), np.roll(block, -place - 1)) for place, member in enumerate(block))
    refusers = _inverted(dict(enumerate(refused_by_single_receivers, couples)))
    rows = []
    for proposer in range(couples):
        start = np.append(np.array(refusers.get(proposer, []), np.int64), own_block.get(proposer, proposer))
        rows.append(np.append(start, np.delete(np.arange(receiver_count), start)).astype(np.int32))
    rows += single_lists
    lists = Lists.from_lengths([len(row) for row in rows], np.concatenate([np.zeros(0, np.int32), *rows]))
    market = Market(*sides(proposer_count, receiver_count), lists, None, np.ones(receiver_count, np.int64))
    return market.with_matching(np.array([*range(couples), *[NOBODY] * len(single_lists)], np.int32))


def _inverted(lists: Mapping[int, Sequence[int]]) -> dict[int, list[int]]:
    owners: dict[int, list[int]] = {}
    for owner, items in lists.items():
        for item in items:
            owners.setdefault(item, []).append(owner)
    return owners
