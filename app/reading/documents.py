"""The parts of a market that say themselves what they mean: JSON, YAML, Python data, PrefLib and algmatch's text."""

from collections.abc import Mapping
from contextlib import suppress

import numpy as np

from matchproof.market.errors import InputError
from matchproof.market.formats import certificates
from matchproof.market.model import NOBODY
from matchproof.reading import algmatch_text, arrays, vocabulary
from matchproof.reading.options import PARTS, SIDES, ReadOptions, Told
from matchproof.reading.preferences import entries_of, mentioned
from matchproof.reading.preflib import read_preflib
from matchproof.reading.sections import Section, Sections, sections_of
from matchproof.reading.sources import Files
from matchproof.reading.stated import Block, Reading, blocks_of, is_stated
from matchproof.reading.tables import typed, whole_market


class Documents:
    """`sections` holds them all but `target`, which replaces any matching, and PrefLib's receivers, who must wait."""

    def __init__(self, files: Files, reading: Reading, open_parts: list[str], options: ReadOptions) -> None:
        self._files, self._options = files, options
        self.sections: Sections = self._whole(reading["market"]) if "market" in reading else {}
        self.target: Section | None = None
        self._preflib: tuple[str, str] | None = None
        seats = None  # They come with the receivers, as a column of a table would.
        for part in (part for part in PARTS if part not in open_parts):
            for block in (block for block in blocks_of(reading, part) if "file" in block and not is_stated(block)):
                inner = self._inner_parts(block)
                section = self._part(block, part, inner)
                seats = inner.get("capacities", seats) if part == "receivers" else seats
                if part == "target":
                    self.target = section
                elif section:
                    add_section(self.sections, part, section)
        if seats and "capacities" not in reading:
            self.sections.setdefault("capacities", seats)
        self._number_arrays(set(reading))

    def _table(self, block: Block) -> Sections:
        told = Told(self._options, "proposers")
        table = self._files.table(block, respaced=False)
        labels = {cell.lower() for cell in table.row(whole_market.header_of(table) or 0).cells}
        stated = [s for s in told.all("ignore-column") if s.value.lower() in labels or s.value.isdecimal()]
        self._options.heeded.update(stated)
        if stated:
            block["ignore"] = [int(s.value) if s.value.isdecimal() else s.value for s in stated]
        return whole_market.read_market_table(table, list(map(str, block.get("ignore", ()))))

    def _whole(self, block: Block) -> Sections:
        source, path = self._files.open(block, whole=True), block["file"]
        content = source.content
        if source.form == "data":
            parts = content.values() if isinstance(content, Mapping) else ()
            nested = any(
                isinstance(part, Mapping) or getattr(part, "ndim", 0) == 2 or typed.is_series(part) for part in parts
            )
            sections = sections_of(content if nested else {"proposers": content}, None)
            for key, section in sections.items():
                section.data = typed.series_dict(section.data, key) if typed.is_series(section.data) else section.data
            return sections
        if source.form == "document":
            bare = isinstance(content, Mapping) and content and not content.keys() & vocabulary.SECTION_KEYS.keys()
            lists = bare and all(value is None or isinstance(value, list | str) for value in content.values())
            one_side = lists and not vocabulary.are_fields(content) and "format" not in content
            return {"proposers": Section(content, path)} if one_side else sections_of(content, path)
        if source.form == "preflib":
            voters, alternatives = read_preflib(content, path)
            return {"proposers": voters, "receivers": Section(alternatives, path)}
        return self._table(block) if source.form == "table" else algmatch_text.read_algmatch(content, path, source.form)

    def _part(self, block: Block, part: str, inner: Sections) -> Section | None:
        source, key = self._files.open(block), "matching" if part == "target" else part
        path, content = key if self._files.is_data(block["file"]) else block["file"], source.content
        if source.form == "document" and isinstance(content, Mapping) and content.get("format") == certificates.FORMAT:
            certificates.load_certificate(path)  # It is ours, so it must be what it says.
        if key in inner:
            return inner[key]
        if source.form in ("data", "document"):
            return Section(content, path)
        if source.form == "preflib" and part == "receivers":
            self._preflib = (content, path)
            return None
        raise InputError(f"{path}: the {key} cannot be read from a file in {source.form} form")

    def _inner_parts(self, block: Block) -> Sections:
        """Those of a file which holds several."""
        source, found = self._files.open(block), dict[str, Section]()
        if source.form == "document" and isinstance(source.content, Mapping):
            for name, inner in source.content.items():
                if (key := vocabulary.SECTION_KEYS.get(name)) and (isinstance(inner, Mapping) or source.titles):
                    origin = f"{block['file']}, in {name!r}"
                    found.setdefault(key, Section(inner, origin, noun=vocabulary.noun_in(name)))
        return self._table(block) if source.form == "table" else found

    def _number_arrays(self, parts: set[str]) -> None:
        sections, counts = self.sections, {}
        for side in SIDES:
            if side in sections and arrays.is_matrix(sections[side].data):
                told = Told(self._options, side)
                sections[side], counts[SIDES[side == SIDES[0]]] = arrays.side_from_matrix(sections[side], told)
        for side, count in counts.items():
            if count is not None and side not in sections and side not in parts:
                sections[side] = Section(range(count), side)
            elif count is not None and side in sections and len(sections[side].data) != count:
                raise InputError(
                    f"there are {len(sections[side].data)} {side}, but the other side's matrix has values for {count}; "
                    "say whom each matrix's rows stand for, as with rows='proposers,receivers'"
                )
        for key, masked_means in (("capacities", None), ("matching", NOBODY)):
            if key in sections:
                sections[key] = arrays.plain_vector(sections[key], masked_means)

    @property
    def waits(self) -> bool:
        return self._preflib is not None

    def complete(self, sections: Sections) -> None:
        if self._preflib:
            roster = sections["receivers"].data if "receivers" in sections else ()
            voters = read_preflib(*self._preflib, list(roster), names_in(sections["proposers"]))[0]
            add_section(sections, "receivers", voters)


def add_section(sections: Sections, key: str, section: Section) -> None:
    """Refuse to lose anything but a bare list of names."""
    old = sections.get(key)
    agrees = old and key == "capacities" and isinstance(old.data, Mapping) and old.data == section.data
    if old and not agrees and not (key == "receivers" and isinstance(old.data, list)):
        raise InputError(f"{section.origin}: the {key} are given here and also in {old.origin}")
    sections[key] = section


def names_in(section: Section) -> list[str]:
    data = section.data
    if isinstance(data, np.ndarray):
        return list(map(str, range(len(data)))) if data.ndim else []
    return list(map(str, data)) if isinstance(data, Mapping | list | tuple | range) else []


def entries_in(section: Section) -> set[str]:
    """The names in a section's lists. Anything malformed is left for validation to report."""
    found: set[object] = set()
    for value in section.data.values() if isinstance(section.data, Mapping) else ():
        with suppress(InputError, TypeError):
            entries = value.get("preferences") if isinstance(value, Mapping) else value
            row = [value] if isinstance(value, str) else entries_of(entries)
            found.update(row if set(map(type, row)) <= {str} else mentioned(row))
    return set(map(str, found))
