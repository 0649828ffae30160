"""Sizes past which work is refused at once, rather than left to exhaust the machine."""

from matchproof.market.errors import TooLargeError

FILE_BYTES = 2_000_000_000
NESTING = 20
PARTICIPANTS = 10_000_000
ENTRIES = 200_000_000
WRITTEN_ENTRIES = 100_000_000
TABLE_CELLS = 50_000_000
CLAUSES = 20_000_000
SEARCH_CLAUSES = 5_000_000


def require_within(amount: int, limit: int, what: str, advice: str = "") -> None:
    """Refuse `amount` of `what` if it is over `limit`."""
    if amount > limit:
        raise TooLargeError(f"{amount:,} {what} is over the limit of {limit:,}" + (advice and f"; {advice}"))
