"""CSV and its kin as a table. Telling the delimiter is kept apart from reading with one."""

import csv
import io
import re
from collections.abc import Iterator
from dataclasses import replace
from itertools import accumulate, islice

import numpy as np

from matchproof.market import limits
from matchproof.market.errors import InputError, TooLargeError, located
from matchproof.reading.tables.cells import Cell, Chunk, Flawed, Table
from matchproof.reading.tables.plain_text import split_plain

# A file with semicolons or tabs often holds decimal commas too, so those two are tried first.
_DELIMITERS = "\t;,|"
_DECLARED = re.compile(r'"?sep=(.)"?(?=[\r\n])', re.IGNORECASE)
_NAME_AND_COLON = re.compile(r"[^:;|\t]+:(?![0-9][0-9](:|\s*[,;\t]|\s+[AP]M|$))")
_ARROW = r"\s*(?:-+>|=>|→|=)\s*"
_NAME_AND_ARROW = re.compile(rf"[^:;,|\t=>→]{{1,200}}?{_ARROW}[^=>→]*")
_NUMBERED = re.compile(r"[0-9]+([.)]) +(.*)")
_BREAK = re.compile(r"\r\n|\r|\n")
_RULE = re.compile(r"(?<![^\r\n])[ \t]*\|?([ \t]*:?-+:?[ \t]*\|)+([ \t]*:?-+:?)?[ \t]*(?=\r|$)", re.MULTILINE)
_FENCE = re.compile(r"(?<![^\r\n])```[^\r\n]*")
_CHUNK_CELLS = 100_000
_LARGE = 100_000


def likely_delimiters(text: str) -> list[str]:
    """The marks that may stand between cells, the likeliest first."""
    if declared := _DECLARED.match(text):
        return [declared[1]]
    if _RULE.search(text[:_LARGE]):
        return ["|"]
    sample = _BREAK.split(re.sub(r'"[^"]*"', "q", text[:1_000_000]), maxsplit=200)[:200]
    lines = [line for line in sample if line.strip() and not line.startswith("```")]
    counts = {mark: sum(mark in line.strip() for line in lines) for mark in _DELIMITERS}
    tabbed = [line.strip() for line in lines[:20] if "\t" in line.strip()]
    if any(all("\t" not in re.sub(rf"\s*{mark}\s*", "", line) for line in tabbed) for mark in ",;"):
        counts["\t"] = 0  # Tabs that all stand beside another delimiter are padding.
    marks = [mark for mark, count in counts.items() if 2 * count > max(counts.values())]
    marks = sorted(marks, key=lambda mark: any(_within_cells(mark, outer, lines) for outer in marks if outer != mark))
    lines = [line for line in lines if not line.startswith("#")]
    titles = [line for line in lines if not _NAME_AND_COLON.match(line)]
    if lines and 2 * len(titles) <= len(lines) and not any(mark in line for line in titles for mark in marks):
        return [":", *marks]
    titles = [line for line in lines if not _NAME_AND_ARROW.fullmatch(line)]
    if 2 * len(titles) < len(lines) and not any(mark in line for line in titles for mark in marks):
        return ["→", *marks]
    if mark := _after_line_numbers(lines, marks[0] if marks else " "):
        return [mark, *marks]
    spaced = sum(" " in line.strip() for line in lines) > 2 * max(counts.values())
    return [*marks, " ", *[","] * (not marks)] if spaced else marks or [","]


def _after_line_numbers(lines: list[str], separator: str) -> str | None:
    """The point of "1. A, B". A choice after it turns up again, while the owner in "1. Ann, A" does not."""
    found = [match for line in lines if (match := _NUMBERED.match(line))]
    if len(found) < len(lines) or len({match[1] for match in found}) != 1:
        return None
    rows = [[name.strip() for name in match[2].split(separator)] for match in found]
    firsts = {row[0] for row in rows}
    choices = 2 * len(firsts) <= len(rows) or any(firsts.intersection(row[1:]) for row in rows)
    return found[0][1] if choices else None


def _within_cells(mark: str, outer: str, lines: list[str]) -> bool:
    """Whether `outer` makes a table whose header lacks `mark`, and which is as wide as the rows that have it."""
    first = next(number for number, line in enumerate(lines) if mark in line.strip())
    header = max((line.count(outer) for line in lines[:first]), default=0)
    rows = [line.count(outer) for line in lines[first:] if mark in line]
    return all(0 < width <= header for width in rows)


def parse_delimited(text: str, origin: str, delimiter: str) -> Table:
    if declared := _DECLARED.match(text):
        text = text[declared.end() :]
    text = _FENCE.sub("", text) if "```" in text else text  # Pasted from Markdown.
    if delimiter == "|" and _RULE.search(text[:_LARGE]):
        return _markdown(text, origin)
    _require_few_cells(text, origin, delimiter)
    if delimiter == ":":
        rows = [[] if line.startswith("#") else re.split(r":\s+|:$", line) for line in _BREAK.split(text)]
        rows = [row[0].split(":", 1) if len(row) == 1 else row for row in rows]
        return Table.of(origin, "line", [(range(1, len(rows) + 1), rows)], delimiter)
    if delimiter == "→":  # It stands where a colon might, so the table is of that kind.
        rows = [[] if line.startswith("#") else re.split(_ARROW, line, maxsplit=1) for line in _BREAK.split(text)]
        return Table.of(origin, "line", [(range(1, len(rows) + 1), rows)], ":")
    if _LARGE < len(text) <= limits.TABLE_CELLS and (split := split_plain(text, delimiter)):
        return Table.coded(origin, "line", np.arange(len(split[0])) + 1, *split, delimiter)
    longest = csv.field_size_limit(min(max(len(text), csv.field_size_limit()), 2**31 - 1))
    try:
        return _aligned(Table.of(origin, "line", _chunks(text, origin, delimiter), delimiter))
    except TooLargeError:
        raise
    except InputError:
        # Strict parsing is what catches an unclosed quote, but it also balks at a space after a closed one.
        text = re.sub(rf'" +(?=[{re.escape(delimiter)}\r\n]|$)', '"', text)
        return Table.of(origin, "line", _chunks(text, origin, delimiter), delimiter)
    finally:
        csv.field_size_limit(longest)


def _require_few_cells(text: str, origin: str, delimiter: str) -> None:
    """Counting the marks takes a moment, where reading the cells would take a minute and gigabytes."""
    if text.count(delimiter) > limits.TABLE_CELLS // 2 and delimiter in _DELIMITERS:
        data, marks, quoted = np.frombuffer(text.encode(errors="replace"), np.uint8), 0, False
        for start in range(0, len(data), _CHUNK_CELLS):
            piece = data[start : start + _CHUNK_CELLS]
            within = np.logical_xor.accumulate(piece == ord('"')) ^ quoted
            marks += int(np.count_nonzero(((piece == ord(delimiter)) | (piece == ord("\n"))) & ~within))
            quoted = bool(within[-1])
        with located(origin):
            limits.require_within(marks, limits.TABLE_CELLS, "cells")


def _markdown(text: str, origin: str) -> Table:
    """The rows around the rule. Any prose before or after them is no part of the table."""
    lines = _BREAK.split(text)
    rule, *more = (number for number, line in enumerate(lines) if _RULE.fullmatch(line))
    end = next((number for number in range(rule, len(lines)) if "|" not in lines[number]), len(lines))
    for number in (number for number in range(end, len(lines)) if "|" in lines[number]):
        raise InputError(f"{origin}, line {number + 1}: a second table starts here; give each a file of its own")
    numbers = [number for number in range(max(rule - 1, 0), end) if number not in (rule, *more)]
    rows = [re.split(r"(?<!\\)\|", re.sub(r"^\||(?<!\\)\|$", "", lines[number].strip())) for number in numbers]
    cells = [[re.sub(r"^(\*\*|`)(.*)\1$", r"\2", cell.strip()).replace("\\|", "|") for cell in row] for row in rows]
    read = [
        [_unless_struck(cell, f"{origin}, line {n + 1}") for cell in row] for n, row in zip(numbers, cells, strict=True)
    ]
    return replace(Table.of(origin, "line", [([number + 1 for number in numbers], read)], "|"), headed=rule > 0)


def _unless_struck(cell: str, place: str) -> Cell:
    struck = re.search("~~.+~~", cell)
    return (
        Flawed(cell, f"{place}: {struck[0]!r:.60} is struck out; remove it, or the marks round it") if struck else cell
    )


def _aligned(table: Table) -> Table:
    """R's write.table gives its row numbers no header, not even a blank one."""
    lengths = table.cells.lengths()
    if table.delimiter == " " and len(table) > 1 and (lengths[1:] == lengths[0] + 1).all():
        numbers = table.texts(table.column(0, 1).tolist())
        if numbers == [str(n + 1) for n in range(len(numbers))] and not table.row(0)[0].isdecimal():
            return table.with_blank_corner()
    return table


def _chunks(text: str, origin: str, delimiter: str) -> Iterator[Chunk]:
    # As bytes, the text takes a quarter of the room that StringIO would give it.
    stream = io.TextIOWrapper(io.BytesIO(text.encode(errors="replace")), "utf-8", newline="")
    reader = csv.reader(stream, delimiter=delimiter, skipinitialspace=True, strict=True)
    height = 1
    while True:
        before = reader.line_num
        rows: list[list[str]] = []
        try:
            rows.extend(islice(reader, height))
        except csv.Error as error:
            line = before + sum(map(_lines_taken, rows)) + 1
            raise InputError(f"{origin}, line {line}: a quotation mark is unclosed or stray ({error})") from None
        if not rows:
            return
        height = max(_CHUNK_CELLS // (len(rows[-1]) + 50), 1)  # Wide rows come fewer at a time.
        if reader.line_num - before == len(rows):
            yield range(before + 1, reader.line_num + 1), rows
        else:
            yield accumulate(map(_lines_taken, rows[:-1]), initial=before + 1), rows


def _lines_taken(row: list[str]) -> int:
    return 1 + sum(len(_BREAK.findall(cell)) for cell in row)
