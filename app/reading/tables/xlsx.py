"""The cells of an xlsx workbook, straight from its XML.

openpyxl fills in every empty cell up to the farthest, cannot open the strict dialect, and loses escapes. calamine does
not say which cells are formulas or errors. A misread rests on exactly those things, so they are read here.
"""

import io
import posixpath
import re
import zipfile
from collections.abc import Iterator
from dataclasses import dataclass, field
from functools import cached_property
from xml.etree.ElementTree import Element, fromstring, iterparse

from openpyxl.styles.numbers import BUILTIN_FORMATS, is_date_format
from openpyxl.utils.cell import coordinate_to_tuple, get_column_letter, range_boundaries

from matchproof.market import limits
from matchproof.reading.tables.cells import Cell, Flawed

_ESCAPE = re.compile(r"_x([0-9A-Fa-f]{4})_")
_TRUE = ("1", "true")
DATE = "holds a date, which was perhaps a name; format it as text"

# Left, top, right and bottom, counted from 1.
Area = tuple[int, int, int, int]


@dataclass
class Sheet:
    """Only the cells that hold something, by row and then column. Both count from 1."""

    origin: str
    hidden: bool
    rows: dict[int, dict[int, Cell]] = field(default_factory=dict)
    merges: list[Area] = field(default_factory=list)
    pointed: set[str] = field(default_factory=set)
    hides_some: bool = False

    def flawed(self, row: int, column: int, shown: object, complaint: str) -> Flawed:
        return Flawed(str(shown), f"{self.origin}, cell {get_column_letter(column)}{row}: {complaint}")

    def number(self, value: float) -> str:
        self.pointed.add(text := str(int(value) if abs(value) < 2**53 and not value % 1 else value))
        return text


class Xlsx:
    def __init__(self, data: bytes) -> None:
        self._archive = zipfile.ZipFile(io.BytesIO(data))
        unpacked = sum(member.file_size for member in self._archive.infolist())
        limits.require_within(unpacked, limits.FILE_BYTES, "bytes unpacked")
        path = next(target for _, kind, target in self._relations("") if kind == "officeDocument")
        book, relations = fromstring(self._archive.read(path)), list(self._relations(path))
        self._parts = {kind: target for _, kind, target in relations}
        targets = {key: target for key, kind, target in relations if kind == "worksheet"}
        self._sheets = {
            _unescaped(sheet.attrib["name"]): (targets[key], sheet.get("state", "visible") != "visible")
            for sheet in book.iterfind("{*}sheets/{*}sheet")
            for name, key in sheet.attrib.items()
            if name.endswith("}id") and key in targets
        }
        self.titles = list(self._sheets)
        # A program that cannot calculate asks for this, and stores 0 as each formula's result.
        self._uncalculated = any(part.get("fullCalcOnLoad") in _TRUE for part in book.iterfind("{*}calcPr"))

    def _relations(self, path: str) -> Iterator[tuple[str, str, str]]:
        folder, name = posixpath.split(path)
        for link in fromstring(self._archive.read(posixpath.join(folder, "_rels", f"{name}.rels"))):
            target = posixpath.normpath(posixpath.join(folder, link.attrib["Target"])).lstrip("/")
            yield link.attrib["Id"], posixpath.basename(link.attrib["Type"]), target

    def _elements(self, path: str | None, *names: str) -> Iterator[tuple[str, Element]]:
        if path:
            with self._archive.open(path) as file:
                for _, element in iterparse(file):
                    if (name := element.tag.rpartition("}")[2]) in names:
                        yield name, element
                        element.clear()

    @cached_property
    def _strings(self) -> list[str]:
        return [_text_in(item) for _, item in self._elements(self._parts.get("sharedStrings"), "si")]

    @cached_property
    def _formats(self) -> list[str]:
        """The number format of each style."""
        codes, numbers = dict(BUILTIN_FORMATS), []
        for name, part in self._elements(self._parts.get("styles"), "numFmts", "cellXfs"):
            if name == "numFmts":
                codes.update((int(form.attrib["numFmtId"]), form.get("formatCode", "")) for form in part)
            else:
                numbers = [int(style.get("numFmtId", 0)) for style in part]
        return [codes.get(number, "General") for number in numbers]

    def sheet(self, title: str, origin: str) -> Sheet:
        path, hidden = self._sheets[title]
        sheet, row, arrays = Sheet(origin, hidden), 0, list[Area]()
        for name, element in self._elements(path, "row", "col", "mergeCell"):
            sheet.hides_some |= element.get("hidden") in _TRUE
            if name == "mergeCell":
                sheet.merges.append(_area(element.attrib["ref"]))
            elif name == "row":
                row, column = int(float(element.get("r", row + 1))), 0
                for cell in element.iterfind("{*}c"):
                    column = coordinate_to_tuple(cell.attrib["r"])[1] if "r" in cell.attrib else column + 1
                    if len(cell) and (value := self._value(cell, sheet, row, column, arrays)):
                        sheet.rows.setdefault(row, {})[column] = value
        return sheet

    def _value(self, cell: Element, sheet: Sheet, row: int, column: int, arrays: list[Area]) -> Cell:
        parts = {part.tag.rpartition("}")[2]: part for part in cell}
        kind, text = cell.get("t", "n"), (parts["v"].text or "") if "v" in parts else ""
        if "f" in parts and parts["f"].get("t") == "array":
            arrays.append(_area(parts["f"].get("ref", "A1")))
        computed = "f" in parts or any(a[0] <= column <= a[2] and a[1] <= row <= a[3] for a in arrays)
        if computed and ((not text and kind not in ("str", "inlineStr")) or (text == "0" and self._uncalculated)):
            advice = "open the file in a spreadsheet, recalculate it and save it"
            return sheet.flawed(row, column, "=?", f"its formula has no saved result; {advice}")
        if "is" in parts:
            return _text_in(parts["is"])
        if not text or kind == "str":
            return _unescaped(text)
        if kind == "s":
            return self._strings[int(text)]
        if kind == "b":
            return "TRUE" if text in _TRUE else "FALSE"
        if kind == "e":
            return sheet.flawed(row, column, text, f"holds the error {text}")
        form = self._formats[int(cell.get("s", 0))] if self._formats else "General"
        if kind == "d" or (form != "General" and is_date_format(form)):
            return sheet.flawed(row, column, text if kind == "d" else _date_text(float(text)), DATE)
        shown = text if text.isdecimal() else sheet.number(float(text))
        return shown.zfill(len(form)) if set(form) == {"0"} and shown.isdecimal() else shown  # An id shown as 007.


def _area(reference: str) -> Area:
    left, top, right, bottom = (bound or 1 for bound in range_boundaries(reference))
    return left, top, right, bottom


def _date_text(serial: float) -> str:
    """Enough for a guess to see that the column holds dates. The cell itself is never used."""
    return f"1900-01-01 00:00 +{serial:.6f}"


def _text_in(item: Element) -> str:
    """The runs of a text, without the phonetic guides that Japanese ones carry."""
    return _unescaped("".join(part.text or "" for path in ("{*}t", "{*}r/{*}t") for part in item.iterfind(path)))


def _unescaped(text: str) -> str:
    return _ESCAPE.sub(lambda escape: chr(int(escape[1], 16)), text) if "_x" in text else text
