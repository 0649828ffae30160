"""Telling which form a file is in, and opening it once however many parts it feeds."""

import os
import re
from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field, replace
from functools import cache
from pathlib import Path
from typing import Any

from matchproof.market.errors import InputError
from matchproof.market.formats.json_text import parse_json
from matchproof.market.formats.saving import same_file
from matchproof.market.names import suggestion
from matchproof.market.progress import announce
from matchproof.reading import algmatch_text, vocabulary
from matchproof.reading.options import mark_named
from matchproof.reading.tables import typed
from matchproof.reading.tables.cells import Table
from matchproof.reading.tables.delimited import likely_delimiters, parse_delimited
from matchproof.reading.text import WORKBOOK_SUFFIXES, read_text, split_sheet

_BY_SUFFIX = {
    ".json": "json",
    **dict.fromkeys((".yaml", ".yml"), "yaml"),
    **dict.fromkeys((".csv", ".tsv", ".tab", ".md"), "table"),
    **dict.fromkeys(WORKBOOK_SUFFIXES, "xlsx"),
    **dict.fromkeys((".soc", ".soi", ".toc", ".toi"), "preflib"),
}


@dataclass
class Source:
    """A file or Python data. `table` takes one of its `titles` if it has sheets, and otherwise a delimiter."""

    form: str
    content: Any = None
    table: Callable[[str], Table] | None = None
    titles: list[str] = field(default_factory=list)
    delimiters: list[str] = field(default_factory=lambda: [""])


class Files:
    """Each source is known by the `file` of its part of a reading. Python data gets a name that is no path."""

    def __init__(self) -> None:
        self._data: dict[str, Any] = {}
        self._opened: dict[tuple[str, str | None, str | None], Source] = {}
        self._tables: set[Table] = set()
        self._within, self._piece = cache(Table.within), cache(Table.piece)
        self._ends_aligned = cache(Table.ends_aligned)

    def name(self, source: Any, part: str) -> str:
        if isinstance(source, str | os.PathLike):
            return os.fspath(source)
        known = next((name for name, data in self._data.items() if data is source), None)
        name = known or f"the {part} {'DataFrame' if typed.is_frame(source) else 'data'}"
        self._data[name] = source
        return name

    def block(self, source: Any, part: str) -> dict[str, Any]:
        """The block that names the source, and its sheet if it is given as book.xlsx:Sheet1."""
        name = self.name(source, part)
        file, sheet = (name, None) if self.is_data(name) else split_sheet(name)
        return {"file": file} | ({"sheet": sheet} if sheet else {})

    def block_if_table(self, path: str) -> dict[str, Any] | None:
        block = self.block(path, "")
        return block if os.path.isfile(block["file"]) and self.open(block).table else None  # noqa: PTH113

    def paths(self) -> Iterator[str]:
        """Those of all the files that were opened."""
        return (name for name, _, _ in self._opened if not self.is_data(name))

    def is_data(self, name: str) -> bool:
        return name in self._data

    def _as_first_given(self, name: str) -> str:
        """One file is one table however its path is spelt, or a column of it could serve both sides."""
        if self.is_data(name) or name in self.paths():
            return name
        return next((path for path in self.paths() if same_file(name, path)), name)

    def open(self, block: Mapping[str, Any], whole: bool = False) -> Source:
        """`whole` says that the file may hold both sides."""
        name, form, encoding = key = (self._as_first_given(block["file"]), block.get("format"), block.get("encoding"))
        if key not in self._opened:
            source = (
                _of_data(self._data[name], name, "data")
                if self.is_data(name)
                else _of_file(name, form, encoding, whole)
            )
            self._opened[key] = replace(source, table=source.table and cache(source.table))
        return self._opened[key]

    def titles(self, block: Mapping[str, Any]) -> list[str]:
        """The sheets that the block could mean."""
        source = self.open(block)
        if (title := block.get("sheet")) is not None and title not in source.titles:
            raise InputError(f"{block['file']}: no sheet is called {title!r}{suggestion(title, source.titles)}")
        if title is not None:
            return [title]
        return [
            title for title in source.titles if len(source.titles) == 1 or len(self.table({**block, "sheet": title}))
        ]

    def table(self, block: Mapping[str, Any], respaced: bool = True) -> Table:
        self._tables.add(table := self._table(block))
        table = self._within(table, *block["within"]) if "within" in block else table
        table = self._piece(table, block["piece"]) if "piece" in block else table
        table = self._ends_aligned(table) if block.get("align_ends") else table
        return table.respaced if respaced else table

    @property
    def cells_read(self) -> int:
        return sum(len(table.cells.items) for table in self._tables)

    def _table(self, block: Mapping[str, Any]) -> Table:
        source = self.open(block)
        if source.table is None:
            raise InputError(f"{block['file']}: this is not a table, so it has no columns to name")
        if not source.titles and "sheet" not in block:
            return source.table(mark_named(block.get("delimiter") or source.delimiters[0]))
        if len(titles := self.titles(block)) != 1:
            raise InputError(f"{block['file']}: say which sheet is meant, of {', '.join(map(repr, titles)) or 'none'}")
        return source.table(titles[0])


def _of_data(data: Any, origin: str, form: str) -> Source:
    def records(rows: Any, place: str) -> Table:
        table = typed.records_table(rows, place)
        return table if form == "data" else replace(table, whole_numbers=())

    if typed.is_frame(data):
        return Source("table", table=lambda _: typed.frame_table(data, origin))
    data = _zipped(data) if form == "document" and isinstance(data, Mapping) else data
    if (form == "document" or typed.is_records(data)) and (rows := typed.records_in(data)):
        return Source("table", data, lambda _: records(rows, origin))
    if form == "document" and isinstance(data, Mapping) and (tables := _tables_by_key(data)):
        return Source(form, data, lambda title: records(tables[title], f"{origin}, in {title!r}"), list(tables))
    return Source(form, typed.series_dict(data, origin) if typed.is_series(data) else data)


def _zipped(document: Mapping[str, Any]) -> list[dict[str, Any]] | Mapping[str, Any]:
    """Columns under keys such as "scores", as records. Where each side has an array of names, each starts a table."""
    if not vocabulary.are_fields(document) or not document.keys().isdisjoint(vocabulary.SECTION_KEYS):
        return document
    first, tables = next(iter(document.values())), dict[str, dict[str, list[Any]]]()
    for key, part in document.items():
        indexed = isinstance(part, Mapping) and isinstance(first, Mapping) and list(part) == list(first)  # by pandas
        if not (indexed or isinstance(part, list)):
            return document
        cells = list(part.values() if indexed else part)
        if not tables or (vocabulary.side_named(key) and not vocabulary.numbered(key) and _are_names(cells)):
            table = tables[key] = {}
        table[key] = cells
    if any(len(set(map(len, table.values()))) > 1 for table in tables.values()):
        return document
    found = {
        title: [dict(zip(t, row, strict=True)) for row in zip(*t.values(), strict=True)] for title, t in tables.items()
    }
    return found if len(found) > 1 else found.popitem()[1]


def _are_names(cells: list[Any]) -> bool:
    return set(map(type, cells)) == {str} and len(set(cells)) == len(cells)


def _tables_by_key(document: Mapping[str, Any]) -> dict[str, Sequence[Mapping[Any, Any]]]:
    """Records, and lists or numbers by name under a key that is not ours.

    Without records there are none unless every such key gives a table, so that an unknown key stays an error.
    """
    found = {key: rows for key, part in document.items() if (rows := typed.records_in(part))}
    has_records = bool(found)
    named = [key for key, part in document.items() if isinstance(part, Mapping) and not vocabulary.part_of_key(key)]
    for field_name, kind in (("list", list), ("number", int)):
        for key in named:
            part = document[key]
            if len(part) > 1 and (found or kind is list) and all(type(value) is kind for value in part.values()):
                found[key] = [{"name": name, field_name: value} for name, value in part.items()]
    if has_records or not found:
        return found
    ours = "format" in document or suggestion("proposers", document, 0.8)
    return {} if ours or len(found) < len(named) else found


def _of_file(path: str, form: str | None, encoding: str | None, whole: bool) -> Source:
    announce(f"reading {path}")
    form = form or _BY_SUFFIX.get(Path(path).suffix.lower())
    if form == "xlsx":
        from matchproof.reading.tables.workbooks import Workbook

        book = Workbook(path)
        return Source("table", table=book.table, titles=book.titles)
    text = read_text(path, encoding)
    if not text or text.isspace():
        raise InputError(f"{path}: the file is empty")
    form = form or _form_of(text, whole)
    if form == "json":
        return _of_data(parse_json(text, path), path, "document")
    if form == "yaml":
        from matchproof.reading.yaml_text import parse_yaml

        return _of_data(parse_yaml(text, path), path, "document")
    if form == "table":
        return Source(form, text, lambda mark: parse_delimited(text, path, mark), delimiters=likely_delimiters(text))
    return Source(form, text)


def _form_of(text: str, whole: bool) -> str:
    if text.lstrip()[0] in "{[":
        return "json"
    if whole and algmatch_text.looks_like_algmatch(text):
        return "algmatch"
    if "# ALTERNATIVE NAME" in text[:100_000]:
        return "preflib"
    return "yaml" if re.search(rf"^({'|'.join(vocabulary.SECTION_KEYS)}):", text[:100_000], re.MULTILINE) else "table"
