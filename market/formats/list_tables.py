"""One side's lists from a table: choices across, long form, or a matrix of ranks or scores."""

from collections.abc import Collection
from dataclasses import dataclass
from decimal import Decimal

from matchproof.market.errors import InputError, notify
from matchproof.market.formats import vocabulary
from matchproof.market.formats.cells import Row, Table, number_in
from matchproof.market.formats.headers import name_in, require_width, split_header, under_title
from matchproof.market.formats.options import ReadOptions
from matchproof.market.formats.pair_tables import capacity_in
from matchproof.market.formats.sections import Section, Sections


def read_lists(table: Table, side: str, options: ReadOptions, proposers: Collection[str] = ()) -> Sections:
    """The lists of `side`, and any capacities beside them. `proposers` are their names, if already read."""
    if not any(len(row.cells) > 1 for row in table.rows):
        raise InputError(f"{table.origin}: no row has two cells; separate them with commas, semicolons or tabs")
    return _ListTable(table, side, options, proposers).read()


@dataclass
class _ListTable:
    table: Table
    side: str
    options: ReadOptions
    proposers: Collection[str]

    def _option(self, name: str) -> str | None:
        return self.options.for_side(name, self.side)

    def read(self) -> Sections:
        rows = self.table.rows if self._option("header") == "no" else under_title(self.table)
        layout = self._option("layout") or self._layout(rows)
        if layout == "choices":
            sections = self._choices(rows)
        else:
            sections = {self.side: self._long(rows) if layout == "long" else self._matrix(rows)}
        if not sections[self.side].data:
            raise InputError(f"{rows[0].place}: there is nobody under this header; if it is not one, pass --header no")
        return sections

    def _layout(self, rows: list[Row]) -> str:
        top, body = rows[0], rows[1:]
        if any(vocabulary.choice_number(cell) is not None for cell in top.cells):
            return "choices"
        labels = [cell for cell in top.filled() if cell not in self.options.ignore_columns]
        repeating = len({row[0] for row in rows}) < len(rows)
        valued = any(map(vocabulary.values_named, labels)) and not any(map(number_in, labels))
        three_wide = all(len(row.cells) == 3 and number_in(row[2]) is not None for row in body)
        if (valued and (len(labels) == 3 or repeating)) or (three_wide and repeating):
            return "long"
        numbers = [number_in(cell) for row in body[:200] for cell in row.cells[1:] if cell]
        if 2 * sum(number is not None for number in numbers) <= len(numbers) or number_in(top[0]) is not None:
            return "choices"
        fractions = any(number and number % 1 for number in numbers if number and number < 10**9)
        if fractions or self._option("values") or any(number_in(cell) is None for cell in top.cells[1:] if cell):
            return "matrix"
        raise InputError(
            f"{top.place}: these numbers could be the ids of choices, or ranks or scores; "
            "pass --layout choices, or --values ranks or scores"
        )

    def _choices(self, rows: list[Row]) -> Sections:
        name_column, capacity_column, order = 0, None, None
        if self._choices_have_header(rows):
            header, rows = split_header(self.table, rows, self.options)
            name_column, capacity_column, order = self._choice_columns(header, rows)
        else:
            rows = self.table.rows
        lists, capacities = Section({}, self.table.origin), Section({}, self.table.origin)
        for row in rows:
            name = name_in(row, name_column)
            lists.put(name, [row[c] for c in order or range(1, len(row.cells)) if row[c]], row.place)
            if capacity_column is not None:
                capacities.put(name, capacity_in(row, capacity_column), row.place)
        if rows and len(rows[-1].cells) == 1 and " " in rows[-1][0]:
            notify(f"{rows[-1].place}: read {rows[-1][0]!r} as a participant with an empty list, not as a footnote")
        return {self.side: lists} if capacity_column is None else {self.side: lists, "capacities": capacities}

    def _choices_have_header(self, rows: list[Row]) -> bool:
        if stated := self._option("header"):
            return stated == "yes"
        top = rows[0]
        if not top[0] or vocabulary.is_name_header(top[0]) or any(map(vocabulary.choice_number, top.cells)):
            return True
        first = self.table.rows[0]
        elsewhere = {cell for row in self.table.rows[1:] for cell in row.cells[1:]}
        if first is top and any(cell in elsewhere or cell in self.proposers for cell in first.filled()[1:]):
            return False
        raise InputError(
            f"{first.place}: {first[0]!r} could be a participant, or a title or header; pass --header no or yes"
        )

    def _choice_columns(self, header: Row, rows: list[Row]) -> tuple[int, int | None, list[int] | None]:
        """The column of names, that of capacities, and those of the choices from best to worst."""
        numbers: dict[int, int] = {}
        for column, cell in enumerate(header.cells):
            number = int(cell) if cell.isdecimal() and len(cell) < 9 else vocabulary.choice_number(cell)
            if number is not None:
                numbers[column] = number
        others = [column for column in range(len(header.cells)) if column not in numbers]
        name_column = next((c for c in others if vocabulary.is_name_header(header[c])), others[0] if others else 0)
        others = [column for column in others if column != name_column]
        seats = [c for c in others if self.side == "receivers" and vocabulary.is_capacity_header(header[c])][:1]
        others = [column for column in others if column not in seats]
        for column in others if numbers else ():
            if header[column]:
                raise InputError(
                    f"{header.place}: the column {header[column]!r} is not a choice; "
                    f"pass --ignore-column {header[column]!r} to leave it out"
                )
        beyond = range(len(header.cells), max((len(row.cells) for row in rows), default=0))
        numbers.pop(name_column, None)
        order = sorted(numbers, key=numbers.__getitem__) if not others else sorted([*numbers, *others])
        return name_column, seats[0] if seats else None, [*order, *beyond] or [len(header.cells)]

    def _long(self, rows: list[Row]) -> Section:
        who, whom, value, kind = 0, 1, 2, self._option("values")
        stated = self._option("header")
        if stated == "yes" or (not stated and (number_in(rows[0][2]) is None or not rows[0][0])):
            header, rows = split_header(self.table, rows, self.options)
            if len(header.cells) != 3:
                raise InputError(f"{header.place}: long form has three columns; pass --ignore-column for others")
            value = next((c for c in (2, 1, 0) if vocabulary.values_named(header[c])), 2)
            kind = kind or vocabulary.values_named(header[value])
            who, whom = (column for column in range(3) if column != value)
            sides = [vocabulary.side_named(header[column]) for column in (who, whom)]
            if (sides[0] != self.side and sides[1] == self.side) or header[who].lower() == "whom":
                who, whom = whom, who
        else:
            rows = self.table.rows
        require_width(rows, 3)
        lists = Section({}, self.table.origin)
        for row in rows:
            entries = lists.data.setdefault(name_in(row, who), [])
            lists.places.setdefault(row[who], row.place)
            if row[whom] or row[value]:
                entries.append((name_in(row, whom), _number(row, value)))
        return self._ranked(lists, kind)

    def _matrix(self, rows: list[Row]) -> Section:
        header, rows = split_header(self.table, rows, self.options)
        require_width(rows, len(header.cells))
        filled = [c for c in range(len(header.cells)) if header[c] or any(row[c] for row in rows)]
        textual = (c for c in filled if vocabulary.is_name_header(header[c]) and rows and number_in(rows[0][c]) is None)
        names = next(textual, 0)
        columns = [column for column in filled if column != names]
        by_row, by_column = Section({}, self.table.origin), Section({}, self.table.origin)
        for column in columns:
            by_column.put(name_in(header, column), [], f"{header.place}, column {column + 1}")
        for row in rows:
            by_row.put(name_in(row, names), [], row.place)
            for column in (column for column in columns if row[column]):
                number = _number(row, column)
                if self._option("values") == "ranks" and number <= 0:
                    raise InputError(
                        f"{row.place}, column {column + 1}: ranks start at 1, and a blank means unacceptable; "
                        f"{row[column]} is neither"
                    )
                by_row.data[row[names]].append((header[column], number))
                by_column.data[header[column]].append((row[names], number))
        fits = [
            side
            for side, names in (("proposers", by_row), ("receivers", by_column))
            if self.proposers and names.data.keys() <= set(self.proposers)
        ]
        corner = vocabulary.side_named(header[names])
        row_side = self._option("rows") or (fits[0] if len(fits) == 1 else corner)
        if not row_side:
            also = "" if self._option("values") else ", and --values ranks or scores"
            raise InputError(f"{header.place}: either side could be the rows; pass --rows proposers or receivers{also}")
        return self._ranked(by_row if row_side == self.side else by_column, self._option("values"))

    def _ranked(self, lists: Section, kind: str | None) -> Section:
        """Replace each (name, number) list by its tiers, best first."""
        if kind is None:
            raise InputError(
                f"{lists.origin}: the numbers could be ranks (lower is better) or scores (higher is better, and "
                "0 or less is unacceptable); pass --values ranks or scores, or --layout choices if they are ids"
            )
        for owner, entries in lists.data.items():
            tiers: dict[Decimal, list[str]] = {}
            for name, number in entries:
                if kind == "ranks" or number > 0:
                    tiers.setdefault(number, []).append(name)
            ordered = (tiers[number] for number in sorted(tiers, reverse=kind == "scores"))
            lists.data[owner] = [tier if len(tier) > 1 else tier[0] for tier in ordered]
        return lists


def _number(row: Row, column: int) -> Decimal:
    number = number_in(row[column])
    if number is None:
        raise InputError(
            f"{row.place}, column {column + 1}: {row[column]!r} is not a number; mend it, or see --ignore-column"
        )
    return number
