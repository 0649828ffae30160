"""From a reading to a market's sections. Nothing here guesses, and the work goes a column at a time."""

from dataclasses import dataclass, field
from decimal import Decimal

import numpy as np

from matchproof.market.errors import InputError
from matchproof.market.lists import Flags, Ints, Lists
from matchproof.reading import vocabulary
from matchproof.reading.ranking import by_level, with_ties
from matchproof.reading.sections import CodedLists, Section, Sections
from matchproof.reading.tables.cells import Table
from matchproof.reading.tables.numbers import decimal_mark, number_in, reads_two_ways
from matchproof.reading.tables.reading import Reading
from matchproof.reading.tables.splitting import pieces_of


@dataclass
class Applied:
    """What a reading gave. `listed` is everyone in a list, and `zeros` counts the scores of 0 or less."""

    reading: Reading
    sections: Sections
    listed: set[str] = field(default_factory=set)
    zeros: int = 0

    @property
    def main(self) -> Section:
        return next(iter(self.sections.values()))


def apply(reading: Reading) -> Applied:
    cells = _Cells(reading)
    read = {"choices": _choices, "long": _long, "matrix": _matrix, "pairs": _pairs}.get(reading.layout)
    applied = read(cells) if read else Applied(reading, {})
    for column in reading.having("capacity"):
        applied.sections["capacities"] = _capacities(cells, column)
    for column in reading.having("grade"):
        applied.sections["grades"] = _grades(cells, column, applied.main)
    return applied


def capacity_in(cell: str, place: str, decimal: str | None = None) -> int:
    if reads_two_ways(cell) and not decimal:
        raise InputError(f"{place}: the capacity {cell!r} can be read in two ways; write it with digits alone")
    seats = number_in(cell, decimal)
    if seats is None or not 0 <= seats <= 10**18 or seats % 1:
        raise InputError(f"{place}: a capacity is a whole number from 0 up, not {cell!r}")
    return int(seats)


class _Cells:
    """The cells under the header, in the rows that hold something in a column that is read."""

    def __init__(self, reading: Reading) -> None:
        self.reading, self.table = reading, reading.table
        table, start = reading.table, reading.start
        self._blank = table.flags(map({"", *reading.blanks}.__contains__, table.words))
        (self._name_column,) = reading.having("name")
        self.rows = np.arange(start, len(table))
        nameless = self.rows[table.column(self._name_column, start) == 0].tolist()
        used = {number for number, column in enumerate(reading.columns) if column.role != "unused"}
        idle = [row for row in nameless if not any(code and c in used for c, code in enumerate(table.cells[row]))]
        self.rows = np.delete(self.rows, np.array(idle, np.int64) - start)

    def column(self, column: int, blanks: bool = True) -> Ints:
        codes = self.table.column(column)[self.rows]
        self.table.require_whole(codes)
        return np.where(self._blank[codes], 0, codes) if blanks else codes

    def names(self) -> Ints:
        codes = self.column(self._name_column, blanks=False)
        self.require_filled(codes != 0, self._name_column)
        return codes

    def require_filled(self, filled: Flags, column: int) -> None:
        if not filled.all():
            raise InputError(f"{self.place(int(filled.argmin()))}: column {column + 1} should hold a name and is blank")

    def place(self, row: int) -> str:
        return self.table.place(int(self.rows[row]))

    def block(self, columns: list[int]) -> tuple[Ints, Ints, Ints]:
        """The filled cells of these columns, by row and then in the order given: row, place in `columns`, cell."""
        cells = self.table.cells
        row_of, place_of = np.full(len(cells), -1), np.full(int(cells.lengths().max()), -1)
        row_of[self.rows] = np.arange(len(self.rows))
        place_of[columns] = np.arange(len(columns))
        rows, places = np.repeat(row_of, cells.lengths()), place_of[cells.positions()]
        kept = np.flatnonzero((rows >= 0) & (places >= 0) & ~self._blank[cells.items])
        if columns != sorted(columns):
            kept = kept[np.lexsort((places[kept], rows[kept]))]
        self.table.require_whole(cells.items[kept])
        return rows[kept], places[kept], cells.items[kept]

    def places(self) -> dict[str, str]:
        """Where each name's row is."""
        prefix, numbers = f"{self.table.origin}, {self.table.unit} ", self.table.numbers[self.rows].tolist()
        names = self.table.texts(self.names().tolist())
        places = {name: f"{prefix}{number}" for name, number in zip(names, numbers, strict=True)}
        if len(places) < len(names):
            section = Section({}, self.table.origin)
            for row, name in enumerate(names):
                section.put(name, None, self.place(row))
        return places

    def split(self, code: int, column: int) -> list[str]:
        role = self.reading.columns[column]
        if role.role != "list":
            return [self.table.words[code]]
        pieces = pieces_of(self.table.typed.get(code, self.table.words[code]), role.detail, self.reading.whole_names)
        return [piece for piece in pieces if piece not in self.reading.blanks]


def _distinct(table: Table, codes: Ints) -> list[int]:
    found: list[int] = np.flatnonzero(np.bincount(codes, minlength=len(table.words))).tolist()
    return found


def _rows_of_names(cells: _Cells) -> tuple[Lists, list[str]]:
    """The names in each row's columns of choices, as indices into a list of words."""
    reading = cells.reading
    rows, places, codes = cells.block(list(reading.order))
    if not reading.having("list"):
        return Lists.from_lengths(np.bincount(rows, minlength=len(cells.rows)), codes), cells.table.words
    words: dict[str, int] = {}
    lists: list[list[int]] = [[] for _ in cells.rows]
    for row, place, code in zip(rows.tolist(), places.tolist(), codes.tolist(), strict=True):
        lists[row] += [words.setdefault(name, len(words)) for name in cells.split(code, reading.order[place])]
    return Lists.of(lists), list(words)


def _choices(cells: _Cells) -> Applied:
    places = cells.places()
    lists = CodedLists(places, *_rows_of_names(cells))
    section = Section(lists, cells.table.origin, places)
    return Applied(cells.reading, {cells.reading.part: section}, {lists.words[code] for code in lists.codes()})


def _pairs(cells: _Cells) -> Applied:
    reading, table = cells.reading, cells.table
    section = Section({}, table.origin)
    names = table.texts(cells.column(reading.having("name")[0]).tolist())
    lists, words = _rows_of_names(cells)
    for row, (name, codes) in enumerate(zip(names, lists.tolist(), strict=True)):
        partners = [words[code] for code in codes]
        if reading.rows == "receivers":
            for proposer in partners:
                section.put(proposer, name or None, cells.place(row))
        elif name:  # Otherwise the row shows a receiver left alone.
            section.put(name, partners[0] if partners else None, cells.place(row))
    return Applied(reading, {"matching": section})


def _capacities(cells: _Cells, column: int) -> Section:
    table, section = cells.table, Section({}, cells.table.origin)
    names, seats = cells.names(), cells.column(column, blanks=False)
    rows = np.arange(len(names))
    if cells.reading.layout == "long":  # Her capacity is on some or all of her rows.
        firsts = np.unique(names.astype(np.int64) * len(table.words) + seats, return_index=True)[1]
        rows = np.sort(firsts[(seats[firsts] != 0) | ~np.isin(names[firsts], names[firsts][seats[firsts] != 0])])
    for row in rows.tolist():
        place = cells.place(row)
        section.put(table.words[names[row]], capacity_in(table.words[seats[row]], place, cells.reading.decimal), place)
    return section


def _grades(cells: _Cells, column: int, lists: Section) -> Section:
    """Each proposer's place among the grades, best first."""
    table, codes = cells.table, cells.column(column, blanks=False)
    words = table.texts(codes.tolist())
    decimal, doubtful = (cells.reading.decimal, None) if cells.reading.decimal else decimal_mark(set(words))
    if doubtful:
        raise InputError(f"{table.origin}: the grade {doubtful!r} can be read in two ways; write it without separators")
    numbers = {word: number_in(word, decimal) for word in set(words)}
    grades: dict[str, Decimal] = {}
    for row, (name, word) in enumerate(zip(table.texts(cells.names().tolist()), words, strict=True)):
        if (number := numbers[word]) is None:
            raise InputError(f"{cells.place(row)}: the grade of {name!r} must be a number, not {word!r}")
        if grades.setdefault(name, number) != number:
            raise InputError(f"{cells.place(row)}: {name!r} has another grade in an earlier row")
    if grades.keys() != lists.data.keys():
        raise InputError(f"{table.origin}: a column of grades needs a row for each proposer")
    ordered = sorted(set(grades.values()), reverse=cells.reading.columns[column].detail == "highest")
    places = {number: place for place, number in enumerate(ordered)}
    return Section({name: places[grades[name]] for name in lists.data}, table.origin)


def _long(cells: _Cells) -> Applied:
    reading, table = cells.reading, cells.table
    (whom,), (value,) = reading.having("whom"), reading.having("value")
    names, others, values = cells.names(), cells.column(whom), cells.column(value)
    cells.require_filled((others != 0) | (values == 0), whom)
    codes, firsts = np.unique(names, return_index=True)
    section, number_of = Section({}, table.origin), np.zeros(len(table.words), np.int32)
    numbers: dict[str, int] = {}
    for first, code in sorted(zip(firsts.tolist(), codes.tolist(), strict=True)):
        number_of[code] = numbers.setdefault(table.words[code], len(numbers))
        section.places.setdefault(table.words[code], cells.place(first))
    rows = np.flatnonzero(values)
    levels = _levels(cells, rows, np.broadcast_to(value, len(rows)), values[rows])
    return _ranked(reading, section, number_of[names[rows]], table.words, others[rows], levels)


def _matrix(cells: _Cells) -> Applied:
    reading, table = cells.reading, cells.table
    columns = reading.having("value")
    by_row, by_column = Section({}, table.origin, cells.places()), Section({}, table.origin)
    header = reading.header or 0
    table.require_whole(np.array(table.cells[header])[columns])
    for column in columns:
        by_column.put(reading.columns[column].detail, [], f"{table.place(header)}, column {column + 1}")
    rows, places, codes = cells.block(columns)
    levels = _levels(cells, rows, np.array(columns, np.int64)[places], codes)
    if reading.rows == reading.part:
        return _ranked(reading, by_row, rows, list(by_column.data), places, levels)
    return _ranked(reading, by_column, places, list(by_row.places), rows, levels)


def _levels(cells: _Cells, rows: Ints, columns: Ints, codes: Ints) -> tuple[Ints, int]:
    """Each value's place among all values, best first, and the place from which scores are 0 or less."""
    reading, table = cells.reading, cells.table
    numbers: dict[int, Decimal] = {}
    for code in _distinct(table, codes):
        word = table.words[code]
        number = number_in(word, reading.decimal)
        if number is None and reading.values == "ranks" and (place := vocabulary.ordinal(word)) is not None:
            number = Decimal(place)
        if number is None or (number <= 0 and (reading.layout, reading.values) == ("matrix", "ranks")):
            entry = int((codes == code).argmax())
            cause = f"ranks start at 1, and a blank means unacceptable; {word} is neither"
            if number is None:
                cause = f"{word!r} is not a number; mend it, or leave the cell blank to mean unacceptable"
            raise InputError(f"{cells.place(int(rows[entry]))}, column {columns[entry] + 1}: {cause}")
        numbers[code] = number
    ordered = sorted(set(numbers.values()), reverse=reading.values == "scores")
    level_of = np.zeros(len(table.words), np.int32)
    levels = {number: level for level, number in enumerate(ordered)}
    level_of[list(numbers)] = [levels[number] for number in numbers.values()]
    return level_of[codes], sum(reading.values == "ranks" or number > 0 for number in ordered)


def _ranked(
    reading: Reading, section: Section, owners: Ints, names: list[str], others: Ints, values: tuple[Ints, int]
) -> Applied:
    levels, positive = values
    zeros = int((levels >= positive).sum())
    if zeros and not reading.keep_zero_scores:
        owners, others, levels = (array[levels < positive] for array in (owners, others, levels))
    lists, tied = by_level(len(section.places), owners, others, levels)
    section.data = CodedLists(section.places, lists, names)
    if tied.any():
        section.data = dict(zip(section.places, with_ties(lists, tied, names), strict=True))
    listed = {names[other] for other in np.flatnonzero(np.bincount(others)).tolist()}
    return Applied(reading, {reading.part: section}, listed, zeros)
