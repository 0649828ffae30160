"""Telling which form a file is in, and opening it."""

import os
import re
from collections.abc import Mapping
from pathlib import Path
from typing import Any

from matchproof.market.errors import InputError
from matchproof.market.formats.json_text import parse_json
from matchproof.market.names import suggestion
from matchproof.market.progress import announce
from matchproof.reading import algmatch_text, vocabulary
from matchproof.reading.options import Told
from matchproof.reading.tables import data_frames
from matchproof.reading.tables.cells import Table
from matchproof.reading.tables.settling import Source
from matchproof.reading.text import WORKBOOK_SUFFIXES, read_text, split_sheet

_BY_SUFFIX = {
    ".json": "json",
    **dict.fromkeys((".yaml", ".yml"), "yaml"),
    **dict.fromkeys((".csv", ".tsv", ".tab"), "table"),
    **dict.fromkeys(WORKBOOK_SUFFIXES, "xlsx"),
    **dict.fromkeys((".soc", ".soi", ".toc", ".toi"), "preflib"),
}


def open_source(source: Any, told: Told, stated_format: str | None = None, whole: bool = False) -> tuple[str, Any]:
    """The source's form and content: Python data, a document, a table, sheets by title, or text.

    `whole` says that the file may hold both sides.
    """
    if data_frames.is_data_frame(source):
        origin = f"the {told.part} DataFrame"
        return "table", Source(data_frames.frame_table(source, origin), origin, told)
    if data_frames.is_series(source):
        return "data", data_frames.series_dict(source, told.part)
    if not isinstance(source, str | os.PathLike):
        return "data", source
    path = os.fspath(source)
    announce(f"reading {path}")
    file, sheet = split_sheet(path)
    if stated_format and not sheet:
        told.options.heeded.add("format")
    form = "xlsx" if sheet else stated_format or _BY_SUFFIX.get(Path(path).suffix.lower())
    if form == "xlsx":
        return _workbook(file, sheet, told)
    text = read_text(path, told.take("encoding"))
    if not text.strip():
        raise InputError(f"{path}: the file is empty")
    form = form or _form_of(text, whole)
    if form == "json":
        return "document", parse_json(text, path)
    if form == "yaml":
        from matchproof.reading.yaml_text import parse_yaml

        return "document", parse_yaml(text, path)
    return ("table", Source(text, path, told)) if form == "table" else (form, text)


def _workbook(path: str, sheet: str | None, told: Told) -> tuple[str, Any]:
    from matchproof.reading.tables.workbooks import read_sheets

    tables = read_sheets(path)
    if sheet and sheet not in tables:
        raise InputError(f"{path}: no sheet with data is called {sheet!r}{suggestion(sheet, tables)}")
    if sheet or len(tables) == 1:
        return "table", Source(tables[sheet or next(iter(tables))], path, told)
    return "sheets", tables


def _form_of(text: str, whole: bool) -> str:
    if text.lstrip()[0] in "{[":
        return "json"
    if whole and algmatch_text.looks_like_algmatch(text):
        return "algmatch"
    if "# ALTERNATIVE NAME" in text[:100_000]:
        return "preflib"
    return "yaml" if re.search(rf"^({'|'.join(vocabulary.SECTION_KEYS)}):", text[:100_000], re.MULTILINE) else "table"


def sheets_by_part(tables: Mapping[str, Table], path: str, needed: str) -> dict[str, Table]:
    parts = [vocabulary.part_of_sheet(title) for title in tables]
    if needed not in parts or any(part and parts.count(part) > 1 for part in parts):
        raise InputError(
            f"{path}: the sheets' titles ({', '.join(map(repr, tables)) or 'none with data'}) do not say which "
            f"holds the {needed}; name one as {path}:SHEET, and others with --receivers and --capacities"
        )
    return {part: table for part, table in zip(parts, tables.values(), strict=True) if part}
