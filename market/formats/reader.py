"""Telling which form a file is in, and gathering a market's sections from one or several."""

import os
import re
from collections.abc import Mapping
from pathlib import Path
from typing import Any

import numpy as np

from matchproof.market.errors import InputError, notify
from matchproof.market.formats import algmatch_text, market_tables, pair_tables, vocabulary
from matchproof.market.formats.cells import Table, parse_delimited
from matchproof.market.formats.files import read_text
from matchproof.market.formats.json_text import parse_json
from matchproof.market.formats.list_tables import read_lists
from matchproof.market.formats.options import ReadOptions
from matchproof.market.formats.preflib import read_preflib
from matchproof.market.formats.sections import Section, Sections, sections_of
from matchproof.market.names import suggestion
from matchproof.market.progress import announce

_BY_SUFFIX = {
    ".json": "json",
    **dict.fromkeys((".yaml", ".yml"), "yaml"),
    **dict.fromkeys((".csv", ".tsv", ".tab"), "table"),
    **dict.fromkeys((".xlsx", ".xlsm", ".xls", ".ods"), "xlsx"),
    **dict.fromkeys((".soc", ".soi", ".toc", ".toi"), "preflib"),
}
_SHEET = re.compile(r"(.*\.xls[xm]):(.+)", re.IGNORECASE)


def is_path(source: object) -> bool:
    return isinstance(source, str | os.PathLike)


def open_source(path: str, options: ReadOptions, stated_format: str | None = None) -> tuple[str, Any]:
    """The file's form, and its content: a document, tables by title, or text."""
    announce(f"reading {path}")
    sheet = _SHEET.fullmatch(path)
    form = "xlsx" if sheet else stated_format or _BY_SUFFIX.get(Path(path).suffix.lower())
    if form == "xlsx":
        from matchproof.market.formats.workbooks import read_sheets

        tables = read_sheets(sheet[1] if sheet else path)
        if sheet and sheet[2] not in tables:
            raise InputError(f"{sheet[1]}: no sheet with data is called {sheet[2]!r}{suggestion(sheet[2], tables)}")
        return "tables", {sheet[2]: tables[sheet[2]]} if sheet else tables
    text = read_text(path, options.encoding)
    if not text.strip():
        raise InputError(f"{path}: the file is empty")
    form = form or _form_of(text)
    if form == "json":
        return "document", parse_json(text, path)
    if form == "yaml":
        from matchproof.market.formats.yaml_text import parse_yaml

        return "document", parse_yaml(text, path)
    return ("tables", {"": parse_delimited(text, path)}) if form == "table" else (form, text)


def _form_of(text: str) -> str:
    if text.lstrip()[0] in "{[":
        return "json"
    if algmatch_text.looks_like_algmatch(text):
        return "algmatch"
    if "# ALTERNATIVE NAME" in text[:100_000]:
        return "preflib"
    return "yaml" if re.search(rf"^({'|'.join(vocabulary.SECTION_KEYS)}):", text[:100_000], re.MULTILINE) else "table"


def main_sections(source: Any, options: ReadOptions) -> Sections:
    """The sections of a whole market, or of the proposers' lists alone."""
    if not is_path(source):
        whole = isinstance(source, Mapping) and any(
            isinstance(value, Mapping) or (isinstance(value, np.ndarray) and value.ndim == 2)
            for value in source.values()
        )
        return sections_of(source if whole else {"proposers": source}, None)
    path = os.fspath(source)
    form, content = open_source(path, options, options.format)
    if form == "document":
        bare = isinstance(content, Mapping) and content and not content.keys() & vocabulary.SECTION_KEYS.keys()
        if bare and all(isinstance(value, list) for value in content.values()):
            return {"proposers": Section(content, path)}
        return sections_of(content, path)
    if form == "preflib":
        lists, alternatives = read_preflib(content, path)
        return {"proposers": lists, "receivers": Section(alternatives, path)}
    if form != "tables":
        return algmatch_text.read_algmatch(content, path, form)
    if len(content) == 1:
        (table,) = content.values()
        if market_tables.is_market_table(table):
            return market_tables.read_market_table(table, options)
        return read_lists(table, "proposers", options)
    sheets = _sheets_by_section(content, path, "proposers")
    for title in content:
        if not vocabulary.section_of_sheet(title):
            notify(f"{path}: the sheet {title!r} is not read, as its title names no part of a market")
    sections: Sections = {}
    for key in ("proposers", "receivers", "capacities", "matching"):
        if key in sheets:
            sections = merged(sections, _table_sections(sheets[key], key, options, sections))
    return sections


def part_sections(source: Any, key: str, options: ReadOptions, known: Sections) -> Sections:
    """The receivers, capacities or matching, given apart from the rest of the market."""
    if not is_path(source):
        return {key: Section(source, key)}
    path = os.fspath(source)
    form, content = open_source(path, options)
    if form == "document":
        for name, inner in content.items() if isinstance(content, Mapping) else ():
            if vocabulary.SECTION_KEYS.get(name) == key and isinstance(inner, Mapping):
                return {key: Section(inner, f"{path}, in {name!r}")}
        return {key: Section(content, path)}
    if form == "preflib" and key == "receivers":
        roster = known["receivers"].data if key in known else ()
        return {key: read_preflib(content, path, list(roster), _proposer_names(known))[0]}
    if form != "tables":
        raise InputError(f"{path}: the {key} cannot be read from a file in {form} form")
    table = next(iter(content.values())) if len(content) == 1 else _sheets_by_section(content, path, key)[key]
    if market_tables.is_market_table(table) and key in (whole := market_tables.read_market_table(table, options)):
        return {key: whole[key]}
    return _table_sections(table, key, options, known)


def merged(sections: Sections, more: Sections) -> Sections:
    """Both, refusing to lose anything but a bare list of names."""
    for key, section in more.items():
        if key in sections and not (key == "receivers" and isinstance(sections[key].data, list)):
            raise InputError(f"{section.origin}: the {key} are given here and also in {sections[key].origin}")
    return {**sections, **more}


def _proposer_names(known: Sections) -> set[str]:
    lists = known["proposers"].data if known else None
    return set(map(str, lists)) if isinstance(lists, Mapping) else set()


def _table_sections(table: Table, key: str, options: ReadOptions, known: Sections) -> Sections:
    if key == "capacities":
        return {key: pair_tables.read_capacities(table, options)}
    if key == "matching":
        return {key: pair_tables.read_pairs(table, options)}
    return read_lists(table, key, options, _proposer_names(known))


def _sheets_by_section(tables: Mapping[str, Table], path: str, needed: str) -> dict[str, Table]:
    keys = [vocabulary.section_of_sheet(title) for title in tables]
    if needed not in keys or any(key and keys.count(key) > 1 for key in keys):
        raise InputError(
            f"{path}: the sheets' titles ({', '.join(map(repr, tables)) or 'none with data'}) do not say which "
            f"holds the {needed}; name one as {path}:SHEET, and others with --receivers and --capacities"
        )
    return {key: table for key, table in zip(keys, tables.values(), strict=True) if key}
