"""Proposition 8's two conversions, between a receiver's blacklist and her divorces.

Each keeps the outcome if every other receiver divorces nobody, or exactly a tail of her list. Without
that condition either can change it (docs/errata.md).
"""

from collections.abc import Iterable, Sequence

from matchproof.market.claims import Strategy


def blacklist_to_divorces(listed: Sequence[int], proposer_count: int) -> tuple[list[int], Strategy]:
    """Her list with her blacklist at its end, and the strategy of divorcing those."""
    refused = sorted(set(range(proposer_count)) - set(listed))
    return [*listed, *refused], Strategy(partners=frozenset(refused))


def divorces_to_blacklist(
    listed: Sequence[int], divorced: Iterable[int], rejections: Sequence[tuple[int, int]]
) -> list[int]:
    """Her list without those she divorced and, in turn, those she rejected in favour of any of them.

    `rejections` holds (rejected, preferred) pairs from the run, in the order they happened.
    """
    refused = set(divorced)
    # Whoever is preferred in one rejection can only be rejected later, so one backward pass is enough.
    for rejected, preferred in reversed(rejections):
        if preferred in refused:
            refused.add(rejected)
    return [proposer for proposer in listed if proposer not in refused]
