"""`generate`: markets to experiment on, each with a target."""

from collections.abc import Mapping, Sequence

from matchproof.api.common import require_count
from matchproof.construct import generators
from matchproof.market import limits
from matchproof.market.errors import InputError
from matchproof.market.model import Market


def generate_random(
    size: int, *, receivers: int | None = None, length: int | None = None, capacity: int = 1, seed: int = 0
) -> Market:
    """`size` proposers with uniform lists of `length`, by default complete, and a random target."""
    receivers = size if receivers is None else receivers
    length = receivers if length is None else length
    for what, value in (("size", size), ("receivers", receivers), ("length", length), ("seed", seed)):
        require_count(value, f"--{what}")
    require_count(capacity, "--capacity")
    return generators.random_market(size, receivers, length, min(capacity, 10**18), seed)


def require_writable_random(size: int, receivers: int | None, length: int | None) -> None:
    """Refuse, before it is made, a random market that could not be written. Both sides list each pair."""
    receivers = size if receivers is None else receivers
    length = receivers if length is None else length
    if 0 <= length <= receivers:  # Otherwise `generate_random` has the better complaint.
        entries = 2 * size * length
        limits.require_within(entries, limits.WRITTEN_ENTRIES, "list entries to write", "use a shorter --length")


def generate_tight(
    sizes: Sequence[int],
    *,
    couples: int | None = None,
    helped: int = 0,
    unmatched_proposers: int = 0,
    unmatched_receivers: int = 0,
    blacklists: Mapping[str, Sequence[str]] | None = None,
) -> Market:
    """A market whose target needs blacklists of these sizes: Theorem 5's, or with anyone unmatched Theorem 7's.

    Couples are p1-r1, p2-r2, ..., and the unmatched follow. Unmatched proposers list the last `helped`
    matched receivers and all unmatched ones; unmatched receivers must blacklist everyone. `blacklists`
    replaces that for the unmatched participants it names.

    >>> generate_tight([3, 1])
    <Market of 6 proposers and 6 receivers>
    """
    for size in sizes:
        require_count(size, "each of --sizes", 1)
    require_count(helped, "--helped")
    require_count(unmatched_proposers, "--unmatched-proposers")
    require_count(unmatched_receivers, "--unmatched-receivers")
    couples = sum(sizes) + len(sizes) + helped if couples is None else couples
    require_count(couples, "--couples", helped)
    if helped and not unmatched_proposers:
        raise InputError("--helped receivers are listed by an unmatched proposer, so pass --unmatched-proposers")
    proposers, receivers = generators.sides(couples + unmatched_proposers, couples + unmatched_receivers)
    of_proposers: list[Sequence[int]] = [range(couples - helped)] * unmatched_proposers
    of_receivers: list[Sequence[int]] = [range(len(proposers))] * unmatched_receivers
    for name, refused in (blacklists or {}).items():
        own, others, rows = (
            (proposers, receivers, of_proposers) if name in proposers else (receivers, proposers, of_receivers)
        )
        if name not in own or own.number(name) < couples:
            raise InputError(f"--blacklist is for unmatched participants, and {name!r} is not one")
        rows[own.number(name) - couples] = sorted(set(others.numbers(refused)))
    return generators.tight_partial_market(sizes, couples, of_proposers, of_receivers)
