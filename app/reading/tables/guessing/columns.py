"""The columns that any layout may have: the names, the capacities, and those that are left out."""

from collections.abc import Iterable, Sequence

from matchproof.market.errors import SHARED_LIMITS, InputError
from matchproof.reading import vocabulary
from matchproof.reading.tables.guessing.body import Body
from matchproof.reading.tables.guessing.evidence import Evidence
from matchproof.reading.tables.numbers import decimal_mark
from matchproof.reading.tables.reading import IGNORED, Column

_MOST_CANDIDATES = 40


def name_column(body: Body, candidates: Sequence[int], evidence: Evidence, lists_from: int = 0) -> int:
    """The column that the other files' names point to, or failing that the one headed as names, or the first.

    `lists_from` is the first column known to hold part of a list, if one is.
    """
    if (stated := body.stated_one("name-column")) is not None:
        return stated
    candidates = [c for c in candidates[:_MOST_CANDIDATES] if not vocabulary.is_capacity_header(body.label(c))]
    candidates = [c for c in candidates if body.words(c) and not body.mostly(c, _is_timestamp)] or candidates
    first = next((c for c in candidates if not body.aside(c)), candidates[0] if candidates else 0)

    def may_be_choices(column: int) -> bool:
        """Whether this column is more likely one of choices, that happen to differ from row to row."""
        shared = any(not body.words(column).isdisjoint(body.words(c)) for c in body.kept[:20] if c != column)
        if body.labels or body.aside(0):
            return shared and not body.is_numeric(column)
        return not body.is_serial(first) or evidence.mentioned.share_of(body.words(first)) > 0

    def merit(column: int) -> tuple[float, ...]:
        label, numeric, words = body.label(column), body.is_numeric(column), body.words(column)
        counter = body.is_serial(column) or body.is_index(column)
        # It has a name for each row, none of them the other side's.
        distinct = len(words) == body.height and not evidence.others.share_of(words)
        distinct &= not numeric or body.holds_ids(column)
        headed = vocabulary.is_name_header(label) or vocabulary.is_identifier_header(label)
        headed &= column == first or vocabulary.side_named(label) != body.other_side
        headed |= distinct and column < lists_from and not vocabulary.is_aside_header(label)
        if column != first and not numeric and evidence.others.share_of(words):
            headed = False
        possible = column == first or headed or (distinct and not may_be_choices(column))
        share = evidence.mentioned.share_of(words) if possible else 0
        headed &= not body.aside(column)
        # Numbers turn up in another file by chance, and row numbers most of all.
        telling = (not numeric or body.holds_ids(column)) and not body.aside(column)
        by_names = (share > 0 and telling, share > 0 and not counter, share)
        return *by_names, headed and not counter, headed, column == first

    return max(candidates, key=merit, default=0)


def _is_timestamp(cell: str) -> bool:
    return ":" in cell and vocabulary.is_moment(cell)


def capacity_column(body: Body, candidates: Iterable[int], evidence: Evidence) -> int | None:
    told = body.told
    headed = [c for c in candidates if vocabulary.is_capacity_header(body.label(c))]
    headed = [c for c in headed if body.is_numeric(c) or not evidence.others.share_of(body.words(c))]
    if told.part == "proposers":
        for column in filter(body.is_numeric, headed):
            raise InputError(
                f"{body.place}: {body.title(column)} looks like capacities, but a proposer takes one partner; "
                "give the side that has capacities as --receivers"
            )
        return None
    if (stated := body.stated_one("capacity-column")) is not None or _one_seat_each(body):
        return stated
    headed = [c for c in headed if body.is_numeric(c)] or headed
    if len(headed) > 1:
        raise InputError(
            f"{body.place}: {body.title(headed[0])} and {body.title(headed[1])} could each be the capacities; pass "
            + told.advice("capacity-column", *map(body.key, headed))
        )
    return headed[0] if headed else None


def _one_seat_each(body: Body) -> bool:
    return body.told.peek("capacity-column") == "none" and bool(body.told.take("capacity-column"))


def left_out(body: Body, column: int, seats_known: bool, reason: str = "it names nobody") -> Column:
    """The column as grades, or as unused. If it may hold capacities, which would be lost, that is an error."""
    label = body.label(column)
    if column in body.grades:
        best = body.told.take("best-grade") or vocabulary.best_grade(label)
        if best is None:
            raise InputError(f"{body.place}: say which grade is best, with --best-grade highest or lowest")
        return Column("grade", best)
    if column in body.ignored:
        return Column("unused", IGNORED)
    if body.is_index(column):
        return Column("unused", "it numbers the rows")
    if not body.sample(column):
        return Column("unused", "it is empty")
    if body.is_numeric(column) and vocabulary.is_shared_limit_header(label):
        raise InputError(f"{body.place}: {body.title(column)} looks like a shared limit, and {SHARED_LIMITS}")
    require_no_capacities(body, column, seats_known)
    return Column("unused", body.aside(column) or reason)


def require_no_capacities(body: Body, column: int, seats_known: bool) -> None:
    """Ask about numbers beside the receivers that nothing explains."""
    label = body.label(column)
    worded = vocabulary.is_identifier_header(label) or vocabulary.is_aside_header(label)
    explained = (worded and not vocabulary.may_count_seats(label)) or body.aside(column)
    counts = body.mostly(column, lambda cell: cell.partition(" ")[0].isdecimal())
    if body.told.part == "receivers" and counts and not (seats_known or explained or _one_seat_each(body)):
        raise InputError(
            f"{body.place}: the numbers in {body.title(column)} may be capacities; if they are, pass "
            f"{body.told.advice('capacity-column', body.key(column))}, and otherwise give the capacities with "
            "--capacities FILE, or as --capacity-column none if every receiver has exactly one seat"
        )


def value_kind(body: Body, columns: Sequence[int], headed: str | None, ids_advice: str = "") -> str:
    """Whether the columns hold ranks or scores. `headed` is what their headers say."""
    told = body.told
    if any(map(body.holds_places, columns[:200])):
        if told.peek("values") == "ranks":
            told.take("values")
        return "ranks"
    statement = told.statement("values")
    if statement and headed and statement.value != headed and not (statement.part or told.alone):
        raise InputError(
            f"{body.place}: the header says {headed}, but --values {statement.value} is given for every file; pass "
            f"{told.advice('values', headed, statement.value)} for this one"
        )
    if kind := told.take("values") or headed:
        return kind
    raise InputError(
        f"{body.table.origin}: the numbers could be ranks (lower is better) or scores (higher is better); "
        f"pass {told.advice('values', 'ranks', 'scores')}{ids_advice}"
    )


def stated_decimal(body: Body) -> str | None:
    return {"point": ".", "comma": ",", None: None}[body.told.take("decimal")]


def number_words(body: Body, columns: Iterable[int]) -> tuple[str | None, frozenset[str]]:
    """The decimal mark of the values in these columns, and the words among them that stand for a blank."""
    words: set[str] = set().union(*map(body.words, columns))
    decimal, doubtful = (stated, None) if (stated := stated_decimal(body)) else decimal_mark(sorted(words))
    if doubtful:
        raise InputError(
            f"{body.table.origin}: the mark in {doubtful!r} could be decimal or separate thousands; "
            f"say which mark is decimal with {body.told.advice('decimal', 'point', 'comma')}"
        )
    return decimal, frozenset(filter(vocabulary.is_missing, words))
