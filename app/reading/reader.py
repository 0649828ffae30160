"""Gathering a market's parts from one source or several."""

import os
from collections.abc import Mapping
from contextlib import suppress
from dataclasses import replace
from typing import Any

import numpy as np

from matchproof.market.errors import InputError, notify
from matchproof.market.lists import Ints
from matchproof.market.model import NOBODY, Market, Matching
from matchproof.reading import algmatch_text, arrays, vocabulary
from matchproof.reading.markets import build_market, build_tied_market
from matchproof.reading.matchings import read_matching, read_partners
from matchproof.reading.options import SIDES, ReadOptions, Told
from matchproof.reading.preferences import entries_of, mentioned
from matchproof.reading.preflib import read_preflib
from matchproof.reading.sections import Section, Sections, sections_of
from matchproof.reading.sources import open_source, sheets_by_part
from matchproof.reading.tables import explaining, sense, whole_market
from matchproof.reading.tables.applying import Applied
from matchproof.reading.tables.guessing.evidence import Roster
from matchproof.reading.tables.settling import Given, Source, read_target, settle


class Reader:
    """Reads one market. `tables` then holds how each table was read, even if the market was refused."""

    def __init__(self, options: ReadOptions) -> None:
        self.options = options
        self.tables: list[Applied] = []
        self._sections: Sections = {}
        self._sources: dict[str, Source] = {}
        self._preflib: tuple[str, str] | None = None

    def market(self, source: Any, receivers: Any = None, capacities: Any = None, target: Any = None) -> Market:
        stated = self._gather(source, receivers, capacities, target)
        market = build_market(self._sections, self.options, _origin(source))
        return market if stated is None else market.with_matching(self._matching(stated, market))

    def tied_market(
        self, source: Any, receivers: Any, capacities: Any, target: Any
    ) -> tuple[Market, Ints, Ints, Ints | None]:
        """The market, each side's tiers, and the published partners if there are any, however wrong."""
        stated = self._gather(source, receivers, capacities, target) or self._sections.get("matching")
        market, his, hers = build_tied_market(self._sections, self.options, _origin(source))
        return market, his, hers, None if stated is None else read_partners(self._pairs(stated, market), market)

    def partners(self, source: Any, market: Market) -> Ints:
        return read_partners(self._pairs(self._opened_part(source, "target"), market), market)

    def _gather(self, source: Any, receivers: Any, capacities: Any, target: Any) -> Section | Source | None:
        """Read all but the target, which needs both sides' names, and return it."""
        self._open_main(source, whole=receivers is None)
        if target is not None:
            self._sources.pop("target", None)
        for part, given in (("receivers", receivers), ("capacities", capacities)):
            if given is not None:
                self._open_part(given, part)
        stated = None if target is None else self._opened_part(target, "target")
        if isinstance(stated, Source):
            self._sources["target"] = stated
        self._number_arrays()
        self._read_tables(stated)
        return stated or self._sources.get("target")

    def matching(self, source: Any, market: Market) -> Matching:
        return self._matching(self._opened_part(source, "target"), market)

    def summaries(self) -> list[str]:
        apart = "capacities" in self._sections
        return [explaining.summary(applied, apart) for applied in self.tables]

    def _told(self, part: str) -> Told:
        return Told(self.options, part, len(self._sources) <= 1)

    def _open_main(self, source: Any, whole: bool) -> None:
        told = self._told("proposers")
        form, content = open_source(source, told, self.options.format, whole)
        path = "" if form in ("data", "table") else os.fspath(source)
        if form == "data":
            parts = content.values() if isinstance(content, Mapping) else ()
            nested = any(isinstance(part, Mapping) or getattr(part, "ndim", 0) == 2 for part in parts)
            self._sections = sections_of(content if nested else {"proposers": content}, None)
            for key, section in list(self._sections.items()):
                if hasattr(section.data, "isna"):
                    self._open_part(self._sections.pop(key).data, "target" if key == "matching" else key)
        elif form == "document":
            bare = isinstance(content, Mapping) and content and not content.keys() & vocabulary.SECTION_KEYS.keys()
            lists = bare and all(value is None or isinstance(value, list | str) for value in content.values())
            lists = lists and "format" not in content
            self._sections = {"proposers": Section(content, path)} if lists else sections_of(content, path)
        elif form == "preflib":
            voters, alternatives = read_preflib(content, path)
            self._sections = {"proposers": voters, "receivers": Section(alternatives, path)}
        elif form == "sheets":
            for part, table in sheets_by_part(content, path, "proposers").items():
                self._sources[part] = Source(table, path, told)
            for title in (title for title in content if not vocabulary.part_of_sheet(title)):
                notify(f"{path}: the sheet {title!r} is not read, as its title names no part of a market")
        elif form != "table":
            self._sections = algmatch_text.read_algmatch(content, path, form)
        elif whole_market.is_market_table(content.likeliest):
            self._sections = whole_market.read_market_table(content.likeliest, told)
        else:
            self._sources["proposers"] = content

    def _open_part(self, source: Any, part: str) -> None:
        opened = self._opened_part(source, part)
        if part in self._sources:
            origin = opened.origin if isinstance(opened, Section) else source
            raise InputError(f"{origin}: the {part} are given here and also in {self._sources[part].likeliest.origin}")
        if isinstance(opened, Source):
            self._sources[part] = opened
        elif opened is not None:
            self._add({"matching" if part == "target" else part: opened})

    def _opened_part(self, source: Any, part: str) -> Section | Source | None:
        """The receivers, capacities or target, given apart from the rest. PrefLib must wait for the proposers."""
        key, told = "matching" if part == "target" else part, self._told(part)
        form, content = open_source(source, told)
        path = key if form in ("data", "table") else os.fspath(source)
        if form == "document":
            for name, inner in content.items() if isinstance(content, Mapping) else ():
                if vocabulary.SECTION_KEYS.get(name) == key and isinstance(inner, Mapping):
                    return Section(inner, f"{path}, in {name!r}")
        if form in ("data", "document"):
            return Section(content, path)
        if form == "preflib" and part == "receivers":
            self._preflib = (content, path)
            return None
        if form not in ("table", "sheets"):
            raise InputError(f"{path}: the {key} cannot be read from a file in {form} form")
        table: Source = content if form == "table" else Source(sheets_by_part(content, path, part)[part], path, told)
        if whole_market.is_market_table(table.likeliest):
            return whole_market.read_market_table(table.likeliest, told).get(key, table)
        return table

    def _add(self, more: Sections) -> None:
        """Refuse to lose anything but a bare list of names."""
        for key, section in more.items():
            old = self._sections.get(key)
            agrees = old and key == "capacities" and isinstance(old.data, Mapping) and old.data == section.data
            if old and not agrees and not (key == "receivers" and isinstance(old.data, list)):
                raise InputError(f"{section.origin}: the {key} are given here and also in {old.origin}")
            self._sections[key] = section

    def _number_arrays(self) -> None:
        sections, counts = self._sections, {}
        for side in SIDES:
            if side in sections and arrays.is_matrix(sections[side].data):
                sections[side], counts[SIDES[side == SIDES[0]]] = arrays.side_from_matrix(
                    sections[side], self._told(side)
                )
        for side, count in counts.items():
            if count is not None and side not in sections and side not in self._sources:
                sections[side] = Section(range(count), side)
            elif count is not None and side in sections and len(sections[side].data) != count:
                raise InputError(
                    f"there are {len(sections[side].data)} {side}, but the other side's matrix has values for {count}; "
                    "say whom each matrix's rows stand for, as with rows='proposers,receivers'"
                )
        for key, masked_means in (("capacities", None), ("matching", NOBODY)):
            if key in sections:
                sections[key] = arrays.plain_vector(sections[key], masked_means)

    def _read_tables(self, target: Section | Source | None) -> None:
        if self._sources.keys() - {"target"}:
            for applied in settle(self._sources, self._given(target), self.options):
                self._record(applied)
                numbers = applied.reading.table.whole_numbers or ()
                self._add({key: _with_numbers(section, numbers) for key, section in applied.sections.items()})
        if self._preflib:
            roster = self._sections["receivers"].data if "receivers" in self._sections else ()
            known = _names(self._sections["proposers"]) or ()
            self._add({"receivers": read_preflib(*self._preflib, list(roster), known)[0]})

    def _given(self, target: Section | Source | None) -> Given:
        given = Given(capacities=_names(self._sections["capacities"]) if "capacities" in self._sections else None)
        for key, section in [*self._sections.items(), ("matching", target)]:
            if isinstance(section, Section):
                if key in SIDES:
                    given.sides[key] = _names(section)
                given.mentioned |= _names(section) | _entries(section)
        return given

    def _record(self, applied: Applied) -> None:
        self.tables.append(applied)
        sense.require_every_row_counts(applied.reading, self._told(applied.reading.part))
        if applied.zeros:
            self.options.heeded.add("keep-zero-scores")
        for remark in explaining.remarks(applied):
            notify(remark)

    def _matching(self, stated: Section | Source | None, market: Market) -> Matching:
        return read_matching(self._pairs(stated, market), market)

    def _pairs(self, stated: Section | Source | None, market: Market) -> Section:
        if isinstance(stated, Source):
            sides = (Roster(side.names) for side in (market.proposers, market.receivers))
            self._record(applied := read_target(stated, self._told("target"), *sides))
            stated = applied.main
        assert stated is not None
        return arrays.plain_vector(stated, NOBODY)


def _origin(source: Any) -> str | None:
    return os.fspath(source) if isinstance(source, str | os.PathLike) else None


def _names(section: Section) -> set[str]:
    data = section.data
    if isinstance(data, np.ndarray):
        return set(map(str, range(len(data)))) if data.ndim else set()
    return set(map(str, data)) if isinstance(data, Mapping | list | tuple | range) else set()


def _entries(section: Section) -> set[str]:
    """The names in a section's lists. Anything malformed is left for validation to report."""
    found: set[object] = set()
    for value in section.data.values() if isinstance(section.data, Mapping) else ():
        with suppress(InputError, TypeError):
            entries = value.get("preferences") if isinstance(value, Mapping) else value
            found.update([value] if isinstance(value, str) else mentioned(entries_of(entries)))
    return set(map(str, found))


def _with_numbers(section: Section, numbers: Any) -> Section:
    """Participants whom a DataFrame numbers keep their numbers."""
    if not numbers:
        return section
    data = {int(name) if name in numbers else name: value for name, value in section.data.items()}
    if all(isinstance(value, list) for value in data.values()):
        data = {
            owner: [int(n) if isinstance(n, str) and n in numbers else n for n in row] for owner, row in data.items()
        }
    return replace(section, data=data, places=dict(zip(data, section.places.values(), strict=True)))
