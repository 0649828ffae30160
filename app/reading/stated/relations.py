"""One block of a reading over its table: whose rows count, and the lists that they give."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field, replace
from typing import Any

import numpy as np

from matchproof.market.errors import InputError
from matchproof.market.lists import Ints, Lists
from matchproof.market.tiers import TiedLists
from matchproof.reading.doubts import Candidate, MendableError
from matchproof.reading.options import mark_named
from matchproof.reading.preferences import mentioned
from matchproof.reading.ranking import by_level
from matchproof.reading.sections import CodedLists, Section
from matchproof.reading.sources import Files
from matchproof.reading.stated import Block
from matchproof.reading.stated.body import Body, Names
from matchproof.reading.stated.ordering import UNACCEPTABLE, Levels, combined, levels_beside, levels_of, looked_up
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
    """One block of one part. Making it finds the owners, and `lists`, `seats_of` or `pairs_of` reads the rest."""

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
        self.row_names = self._named_rows("who" if "who" in self.block else "whom")
        self.numbers, firsts = self.row_names.numbered()
        if len(firsts) < len(body.rows) and not self.is_long and not self._agree_on_seats():
            self._keep_one_row_each(firsts)
            return self._owners()
        prefix, lines = f"{body.table.origin}, {body.table.unit} ", body.table.numbers[body.rows[[*firsts.values()]]]
        if "who" in self.block:
            return {name: f"{prefix}{line}" for name, line in zip(firsts, lines.tolist(), strict=True)}
        return {
            name: f"{body.place}, {body.title(c)}"
            for name, c in zip(self.across(), self.columns["across"], strict=True)
        }

    def _agree_on_seats(self) -> bool:
        """A table of applications may give a receiver's seats on each of its rows."""
        return self.part == "capacities" and self.block.get("repeated") in (None, "add")

    def _keep_one_row_each(self, firsts: dict[str, int]) -> None:
        body, names, rule = self.body, self.row_names.texts(), self.block.get("repeated")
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

    def across(self) -> list[str]:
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
        for row, (key, name) in enumerate(zip(self._named_rows("id").texts(), self.row_names.texts(), strict=True)):
            if found.setdefault(key, name) != name:
                raise InputError(f"{self.body.place_of(row)}: the id {key!r} is also that of {found[key]!r}")
        return found

    def as_spelt(self, side: Roster, other: Roster | None = None) -> Roster:
        """In a table that also names the `other` side, a word may mean somebody there and be a name here."""
        theirs = set(other.names).difference(side.names) if other and "spellings" in self.block else ()
        given = self.block.get("spellings", {})
        spellings = {word: side.ids.get(name, name) for word, name in given.items() if name not in theirs}
        return replace(side, ids={**side.ids, **spellings}) if spellings else side

    def lists(self, others: Roster) -> Section:
        others = self.as_spelt(others)
        if "choices" in self.block and not self.keys:
            data = self.rows_of_names("choices", others)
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
        return self.numbers[rows], entries[rows], [] if plain is None else [Levels(plain)]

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
            return rows, Names(places + 1, ["", *self.across()]), first
        return places, self.row_names[rows], first

    def _level(self, key: Block, owners: Ints, entries: Names, first: bool) -> Levels:
        if "file" in key:
            return looked_up(Body(self._files.table(key), key), key, Names(owners + 1, ["", *self.owners]), entries)
        body, rows, column = self.body, self._entry_rows, self.body.find(key["column"])

        def place_of(entry: int) -> str:
            return f"{body.place_of(int(rows[entry]))}, column {body.position(column)}"

        return levels_of(body, key, body.used(column)[rows], place_of, first)

    def rows_of_names(self, key: str, others: Roster) -> Any:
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


def priorities_by(files: Files, keys: list[Block]) -> Callable[[Names, Names], Ints]:
    """The level of each proposer at each receiver, by keys that all look in tables."""
    bodies = [Body(files.table(key), key) for key in keys]
    return lambda owners, entries: combined(
        [looked_up(b, k, owners, entries) for b, k in zip(bodies, keys, strict=True)]
    )
