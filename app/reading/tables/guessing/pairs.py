"""A table of matched pairs, in either order and among any other columns. Both sides are known by now."""

from collections.abc import Callable

from matchproof.market.errors import InputError
from matchproof.reading import vocabulary
from matchproof.reading.options import SIDES, Told
from matchproof.reading.tables.cells import Table
from matchproof.reading.tables.guessing import headers, in_cells
from matchproof.reading.tables.guessing.body import Body
from matchproof.reading.tables.guessing.columns import left_out
from matchproof.reading.tables.guessing.evidence import Roster
from matchproof.reading.tables.reading import Column, Reading


def read_pairs(table: Table, told: Told, proposers: Roster, receivers: Roster) -> Reading:
    top = headers.top_row(table)
    everyone = Roster(proposers.names | receivers.names)
    body = Body(table, top if _has_header(table, top, told, everyone) else None, told)
    headers.require_plain_rows(body)
    blanks = frozenset(word for word in table.words if vocabulary.is_unmatched(word) and word not in everyone)
    pairs = _Pairs(body, dict(zip(SIDES, (proposers, receivers), strict=True)), blanks)
    rows, name, partners = pairs.columns()
    separators = {c: in_cells.best_separator(body, c, proposers) for c in partners if rows == "receivers"}
    columns = {c: Column("list", mark) if (mark := separators.get(c)) else Column("partner") for c in partners}
    columns[name] = Column("name")
    if rows == "proposers":
        body.require_width(len(body.labels) or max(name + 1, *(c + 1 for c in partners), pairs.steady_width()))
    roles = [columns.get(c) or left_out(body, c, True, "it holds neither side of the pairs") for c in range(body.width)]
    roles += [columns[c] for c in range(body.width, max(columns) + 1)]
    whole = in_cells.whole_names(proposers, filter(None, separators.values()))
    partners = [column for column in partners if column < body.width]
    return Reading(
        table, told.part, "pairs", body.header, tuple(roles), tuple(partners), rows, blanks=blanks, whole_names=whole
    )


def _has_header(table: Table, top: int, told: Told, everyone: Roster) -> bool:
    row = table.row(top)
    shown = False if all(cell in everyone for cell in row.filled()) else None
    if (settled := headers.header_settled(table, told, shown)) is not None:
        return settled
    return any(map(vocabulary.is_name_header, row.cells)) or headers.is_foreign(row, everyone)


class _Pairs:
    def __init__(self, body: Body, sides: dict[str, Roster], blanks: frozenset[str]) -> None:
        self._body, self._sides, self._blanks = body, sides, blanks

    def steady_width(self) -> int:
        return int(self._body.table.cells.lengths().min())

    def _share(self, column: int, side: str) -> float:
        body, roster = self._body, self._sides[side]
        if side == "proposers" and in_cells.best_separator(body, column, roster):
            return 1
        return roster.share_of(words) if (words := body.words(column) - self._blanks) else 0.5

    def _candidates(self, side: str, columns: list[int]) -> list[int]:
        """The columns that name this side, narrowed by their headers where several do."""
        body = self._body
        found = [c for c in columns if body.words(c) - self._blanks and self._share(c, side) > 0]
        # Headers come first, so that a slip in the right column does not hand its place to a wrong one.
        narrowings: list[Callable[[int], bool]] = [
            lambda c: not (body.is_numeric(c) and _counts_something(body.label(c))),
            lambda c: side == "receivers" and vocabulary.is_result_header(body.label(c)),
            lambda c: vocabulary.side_named(body.label(c)) == side and not vocabulary.choice_number(body.label(c)),
            lambda c: not body.is_numeric(c),
        ]
        for narrower in narrowings:
            found = list(filter(narrower, found)) or found
        return found

    def columns(self) -> tuple[str, int, list[int]]:
        """The side whose names the rows start from, their column, and the columns of their partners."""
        body = self._body
        name, partner = body.stated_one("name-column"), body.stated_one("partner-column")
        columns = [c for c in body.kept if not (body.is_index(c) and len(body.kept) > 2)]
        if len(columns) <= 2:
            first, second = [*columns, *(c for c in (0, 1) if c not in columns)][:2]
            if name is not None or partner is not None:
                first, second = (first, second) if name == first or partner == second else (second, first)
            elif self._reversed(first, second):
                first, second = second, first
            listing = in_cells.best_separator(body, first, self._sides["proposers"])
            return ("receivers", second, [first]) if listing else ("proposers", first, [second])
        his = [name] if name is not None else self._candidates("proposers", [c for c in columns if c != partner])
        spare = [c for c in columns if [c] != his]
        hers = [partner] if partner is not None else self._candidates("receivers", spare)
        if len(hers) == 1 and partner is None and vocabulary.choice_number(body.label(hers[0])):
            raise InputError(
                f"{body.place}: {body.title(hers[0])} holds wishes, and no other names a receiver; if it is the "
                f"matching too, pass {body.told.advice('partner-column', body.key(hers[0]))}"
            )
        if len(hers) == 1:
            his = [column for column in his if column != hers[0]]
            if len(his) == 1 and not in_cells.best_separator(body, his[0], self._sides["proposers"]):
                return "proposers", his[0], hers
            if his and self._apart(his):
                return "receivers", hers[0], [c for c in columns if c in his or (c > hers[0] and not body.label(c))]
        option, found = ("partner-column", hers) if len(hers) != 1 else ("name-column", his)
        whom = "the matched receivers" if option == "partner-column" else "the proposers"
        if not found:
            raise InputError(f"{body.place}: no column names {whom} of this market")
        advice = body.told.advice(option, *map(body.key, found[:5]))
        raise InputError(f"{body.place}: several columns could hold {whom}; pass {advice}")

    def _apart(self, columns: list[int]) -> bool:
        """Whether no proposer is in two of the columns, as when a row gives all of one receiver's partners."""
        words = [self._body.words(column) - self._blanks for column in columns]
        numeric = len(columns) > 1 and any(map(self._body.is_numeric, columns))
        return sum(map(len, words)) == len(set().union(*words)) and not numeric

    def _reversed(self, first: int, second: int) -> bool:
        straight = self._share(first, "proposers") + self._share(second, "receivers")
        crossed = self._share(second, "proposers") + self._share(first, "receivers")
        sides = [vocabulary.side_named(self._body.label(column)) for column in (first, second)]
        headed = sides[0] != "proposers" and (sides[0] == "receivers" or sides[1] == "proposers")
        if min(straight, crossed) == 0 < max(straight, crossed):
            return crossed > straight
        if any(sides) or crossed <= straight:
            return headed
        return crossed == 2 or not self._body.is_numeric(first)


def _counts_something(label: str) -> bool:
    return bool(vocabulary.values_named(label) or vocabulary.is_capacity_header(label)) or label.lower() == "choice"
