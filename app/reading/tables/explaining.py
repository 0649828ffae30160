"""A reading in words: one line for every run, and column by column for `convert --explain`."""

from collections.abc import Iterator, Sequence
from typing import Any

from matchproof.market.wording import counted
from matchproof.reading import vocabulary
from matchproof.reading.names import near_twins
from matchproof.reading.options import MARKS, SIDES, Statement
from matchproof.reading.tables.applying import Applied
from matchproof.reading.tables.reading import Reading

_MARK_NAMES = {mark: word for word, mark in MARKS.items()}


def _titles(reading: Reading, columns: Sequence[int], most: int = 3) -> str:
    labels, unit = reading.labels(), "row" if reading.down else "column"
    shown = columns if len(columns) <= most else [columns[0], columns[-1]]
    titles = [
        f"{labels[c][:40]!r}" if labels[c] and not reading.down else f"{unit} {_position(reading, c)}" for c in shown
    ]
    return ", ".join(titles) if len(columns) <= most else f"{len(columns):,} {unit}s from {' to '.join(titles)}"


def _position(reading: Reading, column: int) -> int:
    return column + 1 + (0 if reading.down else reading.table.margin)


def _unused(reading: Reading) -> list[int]:
    labels = reading.labels()
    return [c for c in reading.having("unused") if labels[c] or reading.columns[c].detail != "it is empty"]


def summary(applied: Applied, capacities_apart: bool) -> str:
    reading, data = applied.reading, applied.main.data
    names = _titles(reading, reading.having("name"))
    if reading.layout == "pairs":
        own, partners = (reading.rows, SIDES[reading.rows == SIDES[0]])
        pairs = counted(sum(partner is not None for partner in data.values()), "pair")
        text = f"{pairs}, with {own} in {names} and {partners} in {_titles(reading, reading.order) or 'no column'}"
    else:
        text = counted(len(data), "proposer" if reading.part == "proposers" else "receiver")
        text += (
            f" from {names}" if reading.rows == reading.part or reading.layout == "capacities" else " from the header"
        )
        if reading.layout == "choices":
            text += f", with {'lists' if reading.having('list') else 'choices'} in {_titles(reading, reading.order)}"
        elif reading.layout != "capacities":
            whom = reading.having("whom") or (reading.having("name") if reading.rows != reading.part else [])
            text += f", with {reading.values}{' of ' * bool(whom)}{_titles(reading, whom)}"
            text += f" in {_titles(reading, reading.having('value'))}"
    if seats := reading.having("capacity"):
        text += (
            f", and {counted(sum(applied.sections['capacities'].data.values()), 'seat')} in {_titles(reading, seats)}"
        )
    elif reading.part == "receivers" and not capacities_apart:
        text += f", and {counted(len(data), 'seat')}, one each"
    for column in reading.having("grade"):
        text += f", and grades in {_titles(reading, [column])}, the {reading.columns[column].detail} best"
    if unused := _unused(reading):
        text += f"; left out {_titles(reading, unused, 12)}"
    return f"{reading.table.origin}: read {text}"


def remarks(applied: Applied) -> Iterator[str]:
    """What the reading passed over or assumed, beyond whole columns."""
    reading, table = applied.reading, applied.reading.table
    yield from table.remarks
    yield from table.title_remarks(reading.header or 0)
    if reading.blanks:
        yield f"{table.origin}: read {' and '.join(map(repr, sorted(reading.blanks)))} as a blank"
    if applied.zeros and not reading.keep_zero_scores:
        yield zeros_note(table.origin, applied.zeros)
    labels = reading.labels()
    for column in _unused(reading) if reading.part == "receivers" and not reading.having("capacity") else ():
        if vocabulary.is_capacity_header(labels[column]):
            yield f"{table.origin}: {labels[column]!r} looks like capacities, and is left out as asked"
    last = table.row(len(table) - 1)
    if reading.layout == "choices" and len(last.cells) == 1 and " " in last[0]:
        yield f"{last.place}: read {last[0]!r} as a participant with an empty list, not as a footnote"
    if reading.layout == "long":
        for name, twin in near_twins(dict.fromkeys(applied.main.data, 1)):
            yield f"{table.origin}: {name!r} and {twin!r} are read as two {reading.part}; did you mean one?"


def zeros_note(origin: str, count: int) -> str:
    return (
        f"{origin}: read {counted(count, 'score')} of 0 or less as unacceptable; to keep them, pass --keep-zero-scores"
    )


def left_out_note(reading: Reading) -> str | None:
    """The columns that were left out without being asked."""
    unasked = [c for c in _unused(reading) if reading.columns[c].detail.startswith(("it names", "it holds", "long"))]
    return f"{reading.table.origin}: left out {_titles(reading, unasked, 12)}" if unasked else None


def description(applied: Applied) -> dict[str, Any]:
    """The whole reading as JSON data, with the option that would change each part of it."""
    reading, table = applied.reading, applied.reading.table

    def option(name: str, value: object) -> str:
        return str(Statement(name, str(value), reading.part))

    def setting(value: object, name: str, other: str) -> dict[str, Any]:
        return {"is": value, "change_with": option(name, other)}

    settings = {}
    if table.delimiter:
        settings["delimiter"] = setting(_MARK_NAMES.get(table.delimiter, table.delimiter), "delimiter", "MARK")
    header = "none" if reading.header is None else f"{table.unit} {table.numbers[reading.header]}"
    settings["header"] = setting(header, "header", "yes" if reading.header is None else "no")
    if reading.part in SIDES:
        settings["layout"] = setting(reading.layout, "layout", "LAYOUT")
    if reading.layout == "choices":
        ways = ("down", "across") if reading.down else ("across", "down")
        settings["lists run"] = setting(ways[0], "lists-run", ways[1])
    if reading.layout == "matrix":
        settings["rows"] = setting(reading.rows, "rows", SIDES[reading.rows == SIDES[0]])
    if reading.values:
        settings["values"] = setting(reading.values, "values", "scores" if reading.values == "ranks" else "ranks")
    places = {column: place for place, column in enumerate(reading.order, 1)}
    columns = []
    for number, (column, label) in enumerate(zip(reading.columns, reading.labels(), strict=True)):
        position = _position(reading, number)
        meaning, change = {
            "name": (f"the names of the {reading.rows}", option("name-column", "COLUMN")),
            "choice": (f"choice {places.get(number)}", option("choice-columns", "COLUMNS")),
            "list": (
                f"a list, split at each {_MARK_NAMES.get(column.detail, column.detail)}",
                option("separator", "MARK"),
            ),
            "whom": ("whom the row is about", option("name-column", position)),
            "value": (
                f"{reading.values}{' for ' * bool(column.detail)}{column.detail}",
                option("choice-columns", "COLUMNS"),
            ),
            "capacity": ("the capacities", option("capacity-column", "COLUMN")),
            "grade": (f"grades, the {column.detail} best", option("best-grade", "highest|lowest")),
            "partner": ("their partners", option("partner-column", "COLUMN")),
            "unused": (f"left out: {column.detail}", option(*_taking(reading.part, position))),
        }[column.role]
        columns.append({"column": position, "header": label, "role": column.role, "is": meaning, "change_with": change})
    return {"file": table.origin, "holds": reading.part, "settings": settings, "columns": columns}


def _taking(part: str, position: int) -> tuple[str, object]:
    """The option that would most likely bring in a column that was left out."""
    if part == "proposers":
        return "choice-columns", "COLUMNS"
    return "partner-column" if part == "target" else "capacity-column", position
