"""From all the stated blocks of a reading to a market's sections."""

from collections.abc import Collection
from dataclasses import replace
from pathlib import Path

from matchproof.market.errors import InputError
from matchproof.reading import cell_words, vocabulary
from matchproof.reading.documents import add_section, entries_in, names_in
from matchproof.reading.options import PARTS, SIDES
from matchproof.reading.sections import Section, Sections
from matchproof.reading.sources import Files
from matchproof.reading.stated import Block, Reading, blocks_of, is_stated
from matchproof.reading.stated.relations import Relation, Roster, priorities_by
from matchproof.reading.stated.seats import seats_of


class Applied:
    """`sections` starts from those of the parts that are not tables."""

    def __init__(self, files: Files, reading: Reading, sections: Sections) -> None:
        self._files, self._reading, self.sections = files, reading, dict(sections)
        self.relations = [
            Relation(files, part, block) for part in PARTS for block in blocks_of(reading, part) if is_stated(block)
        ]
        self.rosters = {side: self._roster(side) for side in SIDES}

    def of(self, part: str) -> list[Relation]:
        return [relation for relation in self.relations if relation.part == part]

    def _roster(self, side: str) -> Roster:
        with_seats = [r for r in self.of("capacities") if r.block.get("who")] if side == "receivers" else []
        found = self.of(side) or ([] if side in self.sections else with_seats)
        names = (
            [name for r in found for name in r.owners]
            if found or side not in self.sections
            else names_in(self.sections[side])
        )
        return Roster(names, {key: name for r in (*self.of(side), *with_seats) for key, name in r.ids().items()})

    def read_lists_and_seats(self) -> None:
        sections = self.sections
        for side in SIDES:
            other = self.rosters[SIDES[side == SIDES[0]]]
            listing = [r for r in self.of(side) if r.block.keys() & {"choices", "whom", "across"}]
            if listing and len(listing) < len(self.of(side)):
                raise InputError(f"{listing[0].body.place}: some blocks of [[{side}]] give lists, and some do not")
            if listing:
                add_section(sections, side, self._merged(side, [_with_numbers(r.lists(other), r) for r in listing]))
            elif found := self.of(side):
                bare = self._merged(
                    side,
                    [_with_numbers(Section(dict.fromkeys(r.owners), r.body.table.origin, r.owners), r) for r in found],
                )
                add_section(sections, side, replace(bare, data=list(bare.data)))
        for part in ("receivers", "capacities"):
            if found := [r for r in self.of(part) if r.block.keys() & {"seats", "row"}]:
                seats = self._merged(
                    "receivers", [_with_numbers(seats_of(r, self.rosters["receivers"]), r) for r in found]
                )
                add_section(
                    sections, "capacities", replace(seats, declares=not any(r.block.get("partial") for r in found))
                )
        if self._reading.get("seats_in_names") and "proposers" in sections:
            add_section(sections, "capacities", self._seats_in_names())
        if keys := self.priority_keys():
            sections["grades"] = Section(priorities_by(self._files, keys), keys[0]["file"])
        if "receivers" not in sections and "capacities" not in sections and (noun := self.noun("receivers")):
            sections["noun"] = Section(None, "", noun=noun)

    def _seats_in_names(self) -> Section:
        given = self.sections.get("receivers") or self.sections["proposers"]
        seats = Section({}, f"{given.origin}, by 'seats_in_names'")
        for name in self.rosters["receivers"].names or sorted(entries_in(given)):
            if not (parts := cell_words.split_seats(name)):
                raise InputError(f"{seats.origin}: {name!r} has no number of seats, as 'Oak:3' has")
            seats.data[name] = parts[1]
        return seats

    def priority_keys(self) -> list[Block]:
        """Those by which receivers with no lists rank whoever lists them."""
        blocks = [
            b for b in blocks_of(self._reading, "receivers") if b.keys().isdisjoint(("whom", "across", "choices"))
        ]
        return next((block["order"] for block in blocks if "order" in block), [])

    def lookups(self) -> list[Block]:
        joined = [key for relation in self.relations for key in relation.keys if "file" in key]
        return [
            *self.priority_keys(),
            *joined,
            *(key for key in blocks_of(self._reading, "lottery") if "column" in key),
        ]

    def has_seats(self) -> bool:
        return "capacities" in self.sections or "capacities" in self._reading

    def _merged(self, side: str, parts: list[Section]) -> Section:
        whole = parts[0] if len(parts) == 1 else Section({}, parts[0].origin)
        for part in parts if len(parts) > 1 else ():
            for name, value in part.data.items():
                whole.put(name, value, part.place_of(name))
        return replace(whole, noun=self.noun(side))

    def noun(self, side: str) -> str | None:
        """From the header over that side's names, or failing that from the name of its sheet or file."""
        headers, titles = [], []
        for relation in self.relations:
            own = side == {"capacities": "receivers", "target": "proposers"}.get(relation.part, relation.part)
            labels = map(relation.body.label, relation.columns.get("who" if own else "whom", ())[:1])
            headers += [label for label in labels if vocabulary.heads_names(label, None) or vocabulary.is_noun(label)]
            titles += [relation.block.get("sheet") or Path(relation.block["file"]).stem] * (relation.part == side)
        return vocabulary.noun_in(*headers, *filter(vocabulary.is_noun, titles))


def _with_numbers(section: Section, relation: Relation) -> Section:
    """Participants whom a DataFrame numbers keep their numbers."""
    numbers: Collection[str] = relation.body.table.whole_numbers
    if not numbers:
        return section

    def typed(value: object) -> object:
        if isinstance(value, list):
            return list(map(typed, value))
        return int(value) if isinstance(value, str) and value in numbers else value

    data = {typed(name): typed(value) for name, value in section.data.items()}
    return replace(section, data=data, places=dict(zip(data, section.places.values(), strict=True)))
