"""Unpivoting a table into one of a market's four relations: either side's lists, the seats, or the target."""

import json
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field, replace
from typing import Any

import numpy as np

from matchproof.market.errors import InputError
from matchproof.market.lists import Ints, Lists
from matchproof.market.tiers import TiedLists
from matchproof.reading import cell_words
from matchproof.reading.doubts import Candidate, MendableError
from matchproof.reading.options import mark_named
from matchproof.reading.preferences import mentioned
from matchproof.reading.ranking import by_level
from matchproof.reading.sections import CodedLists, Section
from matchproof.reading.sources import Files
from matchproof.reading.stated import Block
from matchproof.reading.stated.body import Body, Names
from matchproof.reading.stated.ordering import UNACCEPTABLE, Levels, combined, levels_beside, levels_of, looked_up
from matchproof.reading.tables.cells import read_cell
from matchproof.reading.tables.numbers import MOST_SEATS, capacity_in
from matchproof.reading.tables.splitting import split_all

_KEYS = ("who", "id", "whom", "choices", "members", "across")


@dataclass
class Roster:
    """What a block needs to know of a side: who is on it, and the names behind any ids."""

    names: Sequence[str] = ()
    ids: Mapping[str, str] = field(default_factory=dict)

    def named(self, found: Names) -> Names:
        return Names(found.codes, [self.ids.get(word, word) for word in found.words]) if self.ids else found


class Relation:
    """One block of one part. Making it finds the owners, and `lists`, `seats` or `pairs` then reads the rest."""

    def __init__(self, files: Files, part: str, block: Block) -> None:
        self.part, self.block, self._files = part, block, files
        self.body = body = Body(files.table(block), block)
        self.zeros = self.blanks = self.total = 0  # The total is of seats, or of pairs.
        self.superseded: list[str] = []
        self.columns = {key: self._find(key) for key in _KEYS if key in block}
        seats = block.get("seats", [])
        self.columns["seats"] = body.find_all(seats if isinstance(seats, list) else [seats])
        self.keys: list[Block] = block["order"] if isinstance(block.get("order"), list) else []
        self.columns["order"] = [body.find(key["column"]) for key in self.keys if "column" in key and "file" not in key]
        self.columns["order"] += body.find_all(self.keys[0]["across"]) if self.keys and "choices" in block else []
        self.used = {column for columns in self.columns.values() for column in columns}
        if len(self.used) < sum(len(columns) for key, columns in self.columns.items() if key != "id"):
            twice = [c for c in self.used if sum(cs.count(c) for key, cs in self.columns.items() if key != "id") > 1]
            raise InputError(f"{body.place}: {body.title(twice[0])} is given two roles in [{part}]")
        self.ignored = set(body.find_all(block.get("ignore", ())))
        if "row" not in block:
            self._require_nothing_beyond()
            self._leave_idle_rows()
        self.owners = self._owners() if part != "target" and "row" not in block else {}

    def _find(self, key: str) -> list[int]:
        given = self.block[key]
        return self.body.find_all(given.values() if key == "across" and isinstance(given, dict) else given)

    def _require_nothing_beyond(self) -> None:
        body = self.body
        for column in range(len(body.labels) or body.width, body.width):
            if column not in self.used | self.ignored and (cells := body.cells(column)).codes.any():
                row = int((cells.codes != 0).argmax())
                beyond = f"{cells.words[cells.codes[row]]!r:.80} stands beyond the table's {len(body.labels)} columns"
                raise InputError(f"{body.place_of(row)}: {beyond}")

    def _leave_idle_rows(self) -> None:
        """Those that hold nothing in any column that is read."""
        body, named = self.body, self.columns.get("who", self.columns.get("whom", []))
        rows = body.rows[body.cells(named[0], blanks=False).codes == 0].tolist() if named else []
        idle = [row for row in rows if not any(code and c in self.used for c, code in enumerate(body.table.cells[row]))]
        body.rows = np.setdiff1d(body.rows, idle, assume_unique=True) if idle else body.rows

    def _named_rows(self, key: str) -> Names:
        names = self.body.names(self.columns[key], blanks=False)
        if not names.codes.all():
            where = self.body.title(self.columns[key][0])
            raise InputError(
                f"{self.body.place_of(int(names.codes.argmin()))}: {where} should hold a name and is blank"
            )
        return names

    @property
    def is_long(self) -> bool:
        return "who" in self.block and "whom" in self.block

    def _owners(self) -> dict[str, str]:
        """Each with its place in the file."""
        body = self.body
        self._row_names = self._named_rows("who" if "who" in self.block else "whom")
        self._numbers, firsts = self._row_names.numbered()
        if len(firsts) < len(body.rows) and not self.is_long and not self._agree_on_seats():
            self._keep_one_row_each(firsts)
            return self._owners()
        prefix, lines = f"{body.table.origin}, {body.table.unit} ", body.table.numbers[body.rows[[*firsts.values()]]]
        if "who" in self.block:
            return {name: f"{prefix}{line}" for name, line in zip(firsts, lines.tolist(), strict=True)}
        return {
            name: f"{body.place}, {body.title(c)}"
            for name, c in zip(self._across(), self.columns["across"], strict=True)
        }

    def _agree_on_seats(self) -> bool:
        """A table of applications may give a receiver's seats on each of its rows."""
        return self.part == "capacities" and self.block.get("repeated") in (None, "add")

    def _keep_one_row_each(self, firsts: dict[str, int]) -> None:
        body, names, rule = self.body, self._row_names.texts(), self.block.get("repeated")
        if rule is None:
            row = next(row for row, name in enumerate(names) if firsts[name] != row)
            earlier = body.table.numbers[body.rows[firsts[names[row]]]]
            raise MendableError(
                body.place_of(row),
                f"{names[row]!r} already has a row ({body.table.unit} {earlier})",
                "remove one, or pass --repeated-answers keep-last",
                [
                    Candidate(
                        f"the {end} row of each counts",
                        (self.block, "repeated", f"keep-{end}"),
                        f"--repeated-answers {self.part}=keep-{end}",
                    )
                    for end in ("last", "first")
                ],
            )
        kept = firsts if rule == "keep-first" else {name: row for row, name in enumerate(names)}
        self.superseded = list(dict.fromkeys(name for row, name in enumerate(names) if kept[name] != row))
        body.rows = body.rows[sorted(kept.values())]

    def _across(self) -> list[str]:
        body, given, columns = self.body, self.block["across"], self.columns["across"]
        if body.header is not None and not isinstance(given, dict):
            body.table.require_whole([code for c, code in enumerate(body.table.cells[body.header]) if c in self.used])
        unheaded = [str(number + 1) for number in range(len(columns))]
        names = list(given) if isinstance(given, dict) else list(map(body.label, columns)) if body.labels else unheaded
        seen = Section({}, body.table.origin)
        for name, column in zip(names, columns, strict=True):
            if not name:
                raise InputError(f"{body.place}: {body.title(column)} should hold a name and is blank")
            seen.put(name, None, f"{body.place}, column {body.position(column)}")
        return names

    def ids(self) -> dict[str, str]:
        if "id" not in self.block:
            return {}
        found: dict[str, str] = {}
        for row, (key, name) in enumerate(zip(self._named_rows("id").texts(), self._row_names.texts(), strict=True)):
            if found.setdefault(key, name) != name:
                raise InputError(f"{self.body.place_of(row)}: the id {key!r} is also that of {found[key]!r}")
        return found

    def _as_spelt(self, side: Roster, other: Roster | None = None) -> Roster:
        """In a table that also names the `other` side, a word may mean somebody there and be a name here."""
        theirs = set(other.names).difference(side.names) if other and "spellings" in self.block else ()
        given = self.block.get("spellings", {})
        spellings = {word: side.ids.get(name, name) for word, name in given.items() if name not in theirs}
        return replace(side, ids={**side.ids, **spellings}) if spellings else side

    def lists(self, others: Roster) -> Section:
        others = self._as_spelt(others)
        if "choices" in self.block and not self.keys:
            data = self._rows_of_names("choices", others)
            data = (
                CodedLists(self.owners, *data) if isinstance(data, tuple) else dict(zip(self.owners, data, strict=True))
            )
            return Section(data, self.body.table.origin, self.owners)
        owners, entries, first = (
            self._long() if self.is_long else self._beside() if "choices" in self.block else self._matrix()
        )
        entries = others.named(entries)
        keys = [
            *first,
            *(
                self._level(key, owners, entries, not place)
                for place, key in enumerate(self.keys)
                if place >= len(first)
            ),
        ]
        levels = combined(keys)
        self.zeros, self.blanks = sum(key.zeros for key in keys), sum(key.blanks for key in keys)
        kept = slice(None) if levels.min(initial=0) != UNACCEPTABLE else levels != UNACCEPTABLE
        lists, tied = by_level(len(self.owners), owners[kept], entries.codes[kept], levels[kept])
        if tied.any():
            rows = dict(zip(self.owners, TiedLists.of(lists, tied).named(entries.words), strict=True))
            return Section(rows, self.body.table.origin, self.owners)
        return Section(CodedLists(self.owners, lists, entries.words), self.body.table.origin, self.owners)

    def _long(self) -> tuple[Ints, Names, list[Levels]]:
        body, entries = self.body, self.body.names(self.columns["whom"])
        for column in self.columns["order"][:1]:
            if (stray := (entries.codes == 0) & (body.cells(column).codes != 0)).any():
                where = body.title(self.columns["whom"][0])
                raise InputError(f"{body.place_of(int(stray.argmax()))}: {where} should hold a name and is blank")
        self._entry_rows = rows = np.flatnonzero(entries.codes)
        plain = {"rows": rows, "tied": np.zeros_like(rows)}.get(str(self.block["order"]))
        return self._numbers[rows], entries[rows], [] if plain is None else [Levels(plain)]

    def _beside(self) -> tuple[Ints, Names, list[Levels]]:
        """Each choice has its number in the column of `across` at the same place."""
        body, choices = self.body, self.columns["choices"]
        rows, places, codes = body.block_of(choices)
        self._entry_rows = rows
        return rows, Names(codes, body.table.words), [levels_beside(body, self.keys[0], choices, rows, places)]

    def _matrix(self) -> tuple[Ints, Names, list[Levels]]:
        body, columns, key = self.body, self.columns["across"], self.keys[0]
        rows, places, codes = body.block_of(columns)
        if key.get("blank") == "last":
            grid = np.zeros((len(body.rows), len(columns)), np.int32)
            grid[rows, places] = codes
            (rows, places), codes = np.indices(grid.shape).reshape(2, -1), grid.ravel()
        self._entry_rows = rows

        def place_of(entry: int) -> str:
            return f"{body.place_of(int(rows[entry]))}, column {body.position(columns[places[entry]])}"

        first = [levels_of(body, key, Names(codes, body.table.words), place_of, True)]
        if "who" in self.block:
            return rows, Names(places + 1, ["", *self._across()]), first
        return places, self._row_names[rows], first

    def _level(self, key: Block, owners: Ints, entries: Names, first: bool) -> Levels:
        if "file" in key:
            return looked_up(Body(self._files.table(key), key), key, Names(owners + 1, ["", *self.owners]), entries)
        body, rows, column = self.body, self._entry_rows, self.body.find(key["column"])

        def place_of(entry: int) -> str:
            return f"{body.place_of(int(rows[entry]))}, column {body.position(column)}"

        return levels_of(body, key, body.used(column)[rows], place_of, first)

    def _rows_of_names(self, key: str, others: Roster) -> Any:
        """The names in each row's columns: as coded lists, or where cells hold lists, spelled out with any ties."""
        body, table = self.body, self.body.table
        rows, _, codes = body.block_of(self.columns[key])
        if "separator" not in self.block and not table.lists:
            lengths = np.bincount(rows, minlength=len(body.rows))
            return Lists.from_lengths(lengths, codes), others.named(Names(codes, table.words)).words
        mark = mark_named(self.block.get("separator", ""))
        distinct = set(codes.tolist())
        found: dict[int, Any] = {code: table.lists[code].entries for code in distinct if code in table.lists}
        typed = [code for code in distinct if code not in found]
        if mark:
            found |= zip(typed, split_all(map(table.as_typed, typed), mark, {*others.names, *others.ids}), strict=True)
        else:
            found |= {code: [table.words[code]] for code in typed}

        def named(entry: Any) -> Any:
            return others.ids.get(entry, entry) if isinstance(entry, str) else list(map(named, entry))

        pieces = {code: [named(e) for e in entries if e not in body.blanks] for code, entries in found.items()}
        if self.block.get("tied"):
            pieces = {code: [[*mentioned(names)]] if names[1:] else names for code, names in pieces.items()}
        lists: list[list[Any]] = [[] for _ in body.rows]
        for row, code in zip(rows.tolist(), codes.tolist(), strict=True):
            lists[row] += pieces[code]
        return lists

    def seats(self, receivers: Roster) -> Section:
        """Those of several columns are added up."""
        sections, columns = [], self.columns["seats"]
        receivers = self._as_spelt(receivers) if self.part == "capacities" else receivers
        for column in [*columns] if columns else (None,):
            found = self._row_of_seats(receivers) if column is None else self._column_of_seats(column, receivers)
            where = "" if column is None else self.body.title(column)
            sections.append(section := Section({}, self.body.table.origin))
            for name, cell, place in zip(*found, strict=True):
                receiver, count = receivers.ids.get(name, name), self._seats_in(cell, place, where)
                earlier = section.data.pop(receiver, 0) if self.block.get("repeated") == "add" else 0
                section.put(receiver, earlier + count, place)
        totals = {name: min(sum(each.data[name] for each in sections), MOST_SEATS) for name in sections[0].data}
        self.total = sum(totals.values())
        return replace(sections[0], data=totals)

    def _seats_in(self, cell: str, place: str, where: str) -> int:
        block, columns = self.block, self.columns["seats"]
        if span := cell_words.RANGE.fullmatch(cell):
            if "ranges" in block:
                return capacity_in(span[1], place, None)
            most = Candidate("the greater number is the seats", (block, "ranges", "most"))
            problem = f"{where or 'the row'} holds ranges such as {cell!r}, and a least number cannot be kept"
            raise MendableError(place, problem, 'give one number, or say ranges = "most"', [most])
        if cell in block.get("unlimited", ()):
            return MOST_SEATS
        if columns and (cell == "-1" or (cell and not any(map(str.isdigit, cell)) and not cell_words.is_count(cell))):
            endless = Candidate(f"{cell!r} means no limit", (block, "unlimited", [*block.get("unlimited", ()), cell]))
            problem = f"a capacity is a whole number from 0 up, not {cell!r}"
            advice = f"mend it, or if it means no limit say unlimited = [{json.dumps(cell, ensure_ascii=False)}]"
            raise MendableError(
                place, problem, advice, [endless, Candidate("it is a slip, which must be mended")], even=True
            )
        if cell or not columns:
            return capacity_in(cell, place, block.get("decimal"))
        if "blank_seats" not in block:
            meanings = {1: "a blank means one seat", 0: "a blank means no seat", "unlimited": "a blank means no limit"}
            order = (0, 1, "unlimited") if columns[1:] else meanings  # Of several columns, some are often left blank.
            answers = [Candidate(meanings[seats], (block, "blank_seats", seats)) for seats in order]
            advice = 'give the number, or say blank_seats = 1, 0 or "unlimited"'
            raise MendableError(place, f"a capacity is missing in {where}", advice, answers)
        return MOST_SEATS if block["blank_seats"] == "unlimited" else int(block["blank_seats"])

    def _column_of_seats(self, column: int, receivers: Roster) -> tuple[list[str], list[str], list[str]]:
        found, owners = self.body.used(column, blanks=False), self._numbers
        # Where a receiver has several rows, the seats are on some or all of them.
        rows = np.unique(owners.astype(np.int64) * len(found.words) + found.codes, return_index=True)[1]
        rows = np.sort(rows[(found.codes[rows] != 0) | ~np.isin(owners[rows], owners[rows][found.codes[rows] != 0])])
        rows = np.arange(len(owners)) if self.block.get("repeated") == "add" else rows
        numbered = self.block.get("who") == [] and self.part == "capacities"
        names = self._in_order(receivers, len(rows)) if numbered else self._row_names[rows].texts()
        return names, found[rows].texts(), list(map(self.body.place_of, rows))

    def _row_of_seats(self, receivers: Roster) -> tuple[list[str], list[str], list[str]]:
        (row,) = Body.rows_numbered(table := self.body.table, [self.block["row"]])
        table.require_whole(table.cells[row])
        line = table.row(row)
        if "across" in self.block:
            columns = self.columns["across"]
            places = [f"{line.place}, column {self.body.position(column)}" for column in columns]
            return self._across(), [line[column] for column in columns], places
        cells = [cell for cell in " ".join(line.cells).split() if cell[0].isdecimal()]
        return self._in_order(receivers, len(cells)), cells, [line.place] * len(cells)

    def _in_order(self, receivers: Roster, count: int) -> list[str]:
        if receivers.names and len(receivers.names) != count:
            raise InputError(
                f"{self.body.table.origin}: its {count} numbers cannot stand for {len(receivers.names)} receivers"
            )
        first = self.block.get("count_from", 1)
        return list(receivers.names or map(str, range(first, first + count)))

    def pairs(self, proposers: Roster, receivers: Roster) -> Section:
        body, section = self.body, Section({}, self.body.table.origin)
        proposers, receivers = self._as_spelt(proposers, receivers), self._as_spelt(receivers, proposers)
        if "across" in self.block:
            return self._marked_pairs(proposers, receivers)
        partners = self._as_known("whom", receivers)
        if "members" in self.block:
            found = self._rows_of_names("members", proposers)
            groups = (
                [[found[1][code] for code in row] for row in found[0].tolist()] if isinstance(found, tuple) else found
            )
        else:  # A row with no proposer shows a receiver left alone.
            groups = [[name] * bool(name) for name in self._as_known("who", proposers)]
        for row, (members, partner) in enumerate(zip(groups, partners, strict=True)):
            for proposer in members:
                section.put(str(proposer), partner or None, body.place_of(row))
        self.total = sum(partner is not None for partner in section.data.values())
        return section

    def _marked_pairs(self, proposers: Roster, receivers: Roster) -> Section:
        """In a grid, each cell that is not blank marks a pair."""
        body, section, his = self.body, Section({}, self.body.table.origin), "who" in self.block
        down = self._as_known("who", proposers) if his else self._as_known("whom", receivers)
        across = [(receivers if his else proposers).ids.get(name, name) for name in self._across()]
        rows, places, _ = body.block_of(self.columns["across"])
        for row, place in zip(rows.tolist(), places.tolist(), strict=True):
            proposer, receiver = (down[row], across[place])[:: 1 if his else -1]
            if not down[row] or proposer in section.data:
                problem = f"{proposer!r} is marked twice" if down[row] else "this row has a mark and no name"
                raise InputError(f"{body.place_of(row)}: {problem}; a word that marks no pair belongs in 'blanks'")
            section.put(proposer, receiver, body.place_of(row))
        self.total = len(section.data)
        return section

    def _as_known(self, key: str, side: Roster) -> list[str]:
        """A cell that spells a name to the letter means that one. A workbook's text has no guard to remove."""
        names, table = self.body.names(self.columns[key]), self.body.table
        if names.words is table.words:
            known = set(side.names)
            exact = {c: raw if table.delimiter is None else read_cell(raw) for c, raw in table.raw.items()}
            names = replace(names, words=[exact[c] if exact.get(c) in known else w for c, w in enumerate(names.words)])
        return side.named(names).texts()


def priorities_by(files: Files, keys: list[Block]) -> Callable[[Names, Names], Ints]:
    """The level of each proposer at each receiver, by keys that all look in tables."""
    bodies = [Body(files.table(key), key) for key in keys]
    return lambda owners, entries: combined(
        [looked_up(b, k, owners, entries) for b, k in zip(bodies, keys, strict=True)]
    )
