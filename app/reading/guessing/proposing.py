"""Proposing a reading for all of a market's tables together, since each holds the names that explain another."""

import os
from collections.abc import Mapping
from contextlib import suppress
from dataclasses import dataclass, field
from functools import cache

from matchproof.market.errors import InputError
from matchproof.market.names import suggestion
from matchproof.reading.cell_words import is_glued, split_seats
from matchproof.reading.doubts import Candidate, Inquiry
from matchproof.reading.guessing import SAMPLE, has_doubles, judging, lookups, most
from matchproof.reading.guessing.framing import ends_in_numbers, frames
from matchproof.reading.guessing.halves import paired_ranks
from matchproof.reading.guessing.known import Known, words_of
from matchproof.reading.guessing.long_form import fill_in_long
from matchproof.reading.guessing.outline import Outline
from matchproof.reading.guessing.positions import by_position
from matchproof.reading.guessing.results import results
from matchproof.reading.guessing.rows import leave_void_rows
from matchproof.reading.guessing.sheet import Sheet
from matchproof.reading.guessing.stacked import split_sides
from matchproof.reading.guessing.strays import ask_about_spellings, nonsense
from matchproof.reading.options import PARTS, SIDES, ReadOptions, Told, mark_named, name_of_mark
from matchproof.reading.sources import Files
from matchproof.reading.stated import Block, Reading, blocks_of, is_stated


@dataclass
class Given:
    """What the parts that need no guess say: who is in each, whom each side lists, and every name that they mention."""

    names: dict[str, set[str]] = field(default_factory=dict)
    listed: dict[str, set[str]] = field(default_factory=dict)
    mentioned: set[str] = field(default_factory=set)
    seats_declare: bool = False


class Proposal:
    """Fills in the blocks of `reading` that are in `parts`, which so far only name their tables."""

    def __init__(
        self, files: Files, reading: Reading, parts: list[str], given: Given, options: ReadOptions, inquiry: Inquiry
    ) -> None:
        self._files, self._reading, self._given, self._options, self._inquiry = files, reading, given, options, inquiry
        self._parts, self._words, self._sheets = parts, cache(words_of), dict[str, Sheet]()
        self._names = {part: Known(names) for part, names in given.names.items()}
        self._listed, self._joined = given.listed.get("proposers", set()), set[str]()
        self._graded = False  # whether the proposers' table was given for the receivers too, and has no lists of theirs
        self._tables = {part: files.table(self._splittings(part)[0]) for part in parts}

    def _splittings(self, part: str) -> list[Block]:
        block, told = self._reading[part], Told(self._options, part)
        source, stated = self._files.open(block), told.statement("delimiter")
        marks = source.delimiters
        if stated and marks != [""] and (stated.part or mark_named(stated.value) in source.content):
            marks = [told.take("delimiter") or ""]
        return [{**block, "delimiter": name_of_mark(mark)} if mark else block for mark in marks]

    def _sheet(self, part: str, block: Block, mentioned: Known) -> Sheet:
        told = Told(self._options, part, part in PARTS and len(self._parts) <= 1)
        return Sheet(self._files.table(block), block, told, mentioned)

    def _opened(self, part: str, mentioned: Known) -> Sheet:
        """With the delimiter that leaves no name glued to a choice, and whose names the other files mention."""

        def merit(block: Block) -> tuple[bool, int]:
            with suppress(InputError):
                names = (table := self._files.table(block)).texts(table.column(0)[:SAMPLE].tolist())
                return not most(names, is_glued), sum(len(name) for name in names if name in mentioned)
            return block is blocks[0], 0

        blocks = self._splittings(part)
        block = max(blocks, key=merit)
        return self._sheet(
            part, block | {"align_ends": True} if ends_in_numbers(self._files.table(block)) else block, mentioned
        )

    def _mentioned(self, part: str) -> Known:
        words, own = Known(self._given.mentioned | self._joined), self._tables[part]
        for table in {table for table in self._tables.values() if table is not own and len(table) and len(own)}:
            # A few headers in common name nobody, while a whole row in common is one side's names.
            tops = [set(each.row(0).cells) for each in (own, table)]
            few = len(shared := tops[0] & tops[1]) < min(map(len, tops)) - 1 or "V1" in shared  # R heads any table so.
            shared -= {
                cell for row in range(1, min(len(table), SAMPLE) if shared else 0) for cell in table.row(row).cells
            }
            headers = shared - words if few else set()
            words.update(self._words(table))
            words.difference_update(headers)
        return words

    def _adopt(self, sheet: Sheet) -> None:
        self._reading |= {sheet.part: sheet.block, **sheet.more}
        self._sheets[sheet.part] = sheet
        self._record(sheet)

    def _record(self, sheet: Sheet) -> None:
        self._inquiry.take_in(sheet.inquiry)
        sheet.inquiry = Inquiry(self._inquiry.accepted)

    def lists_and_seats(self) -> None:
        both = "proposers" in self._parts and self._tables["proposers"] is self._tables.get("receivers")
        self._settle([part for part in PARTS[:3] if part in self._parts and not (both and part == "receivers")], both)
        his = self._sheets.get("proposers")
        if not his or not (both or "receivers" not in (*self._reading, *self._given.names)):
            return
        graded = any(column.valued and not column.is_counter for column in his.free)
        mutual = "across" in his.block or his.listed <= his.roles["who"].words
        if split_sides(his, self._files):
            self._adopt(his)
        elif both and "whom" in his.block and "who" in his.block:
            self._other_half(his)
        elif both and mutual and not (graded and "who" in his.block):
            self._settle(["receivers"], both)
        elif both:
            del self._reading["receivers"]
            self._graded = True
        self._record(his)

    def _settle(self, parts: list[str], both: bool) -> None:
        target = Known(self._words(self._tables["target"]) if "target" in self._parts else self._given.mentioned)
        found = dict([(part, self._outlines(part, both)) for part in parts[::-1]][::-1])  # Those that declare go first.
        way = judging.settle(found, self._names, target, self._inquiry) if found else {}
        self._names |= {part: outline.owners for part, outline in way.items()}
        for part, outline in way.items():
            sheet, his = outline.sheet, self._sheets.get("proposers")
            sheet.others = judging.others_of(part, self._names) or Known()
            if part == "receivers" and his and "order" in his.roles:
                sheet.their_entries = [his.roles[key] for key in ("who", "whom", "order")]
            try:
                self._fill_in(part, by_position(outline, judging.others_of(part, way)) if part in SIDES else outline)
            finally:  # Another answer to one of its doubts may remove an error.
                self._record(sheet)
            if both and part == "receivers" and "across" in sheet.block:
                sheet.ask("this table is given for both sides", Candidate("they rank by the same numbers"))
            self._adopt(sheet)

    def _outlines(self, part: str, both: bool) -> list[Outline]:
        sheet, given, seats = self._opened(part, self._mentioned(part)), self._given, self._reading.get("capacities")
        declares = not seats.get("partial") if seats and "capacities" in self._parts else given.seats_declare
        sheet.declared = not both and sheet.other_side in (*self._parts, *given.names)
        sheet.declared |= part == "proposers" and declares
        own = given.names.get("capacities") if part == "receivers" else None
        sheet.own, sheet.seats_apart = sorted(own or given.listed.get(sheet.other_side, set()))[:SAMPLE], bool(seats)
        found = judging.outlines(sheet)
        self._joined.update(*(outline.owners for outline in found if outline.name.parts[1:]))
        return found

    def _fill_in(self, part: str, outline: Outline) -> None:
        sheet = outline.sheet
        if pairs := paired_ranks(sheet.table, sheet.told):
            advice = "give this file as MARKET, or pass --decimal comma if each cell is one number"
            raise sheet.error(f"cells such as {pairs[0]!r} look like both sides' ranks in one cell; {advice}")
        leave_void_rows(sheet)
        outline.fill_in()
        words = outline.owners if part == "capacities" else sheet.listed
        side = "proposers" if part == "receivers" else "receivers"
        ask_about_spellings(sheet, words, sheet.others, side) if sheet.others or part == "proposers" else None
        if problem := nonsense(sheet, self._listed):
            raise InputError(f"{sheet.table.origin}: {problem}")
        if sheet.part != part and "receivers" in self._reading:
            raise sheet.error("no column holds capacities; see --capacity-column")
        self._reading.pop(part) if sheet.part != part else None
        self._listed = sheet.listed if part == "proposers" else self._listed

    def _other_half(self, his: Sheet) -> None:
        """The receivers' lists in a table of applications."""
        sheet = self._sheet("receivers", his.framing, his.mentioned).frame()  # It may have fewer rows by now.
        who, whom = (sheet.column(*his.roles[key].parts) for key in ("whom", "who"))
        sheet.others, sheet.declared, sheet.seats_apart = whom.words, True, his.seats_apart
        sheet.free, self._names["receivers"] = sheet.besides(*his.roles.values()), who.words
        fill_in_long(sheet, who, whom, True)
        self._adopt(sheet)

    def _sides(self) -> tuple[Known, Known]:
        roles = {part: sheet.roles for part, sheet in self._sheets.items() if "id" not in sheet.roles}
        names = self._names | {part: each["who"].words for part, each in roles.items() if "who" in each}
        receivers = names.get("receivers") or Known(self._listed.union(names.get("capacities", ())))
        return names.get("proposers", Known()), receivers

    def _stated(self, part: str) -> Sheet | None:
        """The part's table, whoever gave its columns their roles."""
        if part not in self._sheets and isinstance(block := self._reading.get(part), dict) and is_stated(block):
            return self._sheet(part, block, Known()).frame()
        return self._sheets.get(part)

    def _own_table(self, part: str, block: Block) -> tuple[Block, Sheet | None]:
        """A further file, opened as the options say of this very one, and framed if it is a table."""
        told = Told(self._options, part)
        block |= {
            key: told.take(key) for key in ("encoding", "delimiter") if (said := told.statement(key)) and said.part
        }
        source = self._files.open(block)
        by_name = part == "lottery" and isinstance(source.content, Mapping) and not source.titles
        return block, frames(self._sheet(part, block, self._sides()[0]))[0] if source.table and not by_name else None

    def seats_in_names(self) -> None:
        """Where nothing else gives seats, and each receiver's name has a number that it does not need."""
        seated = "capacities" in (*self._reading, *self._given.names) or any(
            "seats" in b for b in blocks_of(self._reading, "receivers")
        )
        if not seated and (sheet := self._sheets.get("receivers") or self._sheets.get("proposers")):
            parts = [split_seats(name) for name in self._sides()[1]]
            if parts[1:] and all(parts) and not has_doubles([part[0] for part in parts if part]):
                answers = (
                    Candidate("it is the seats", {"seats_in_names": True}),
                    Candidate("it is only part of the name", {}),
                )
                question = f"each receiver's name has a number, as {min(self._sides()[1])!r:.60} has"
                self._reading |= self._inquiry.ask("", sheet.table.origin, question, answers)

    def priorities(self, needed_for: str | None, lacking: bool) -> None:
        """The receivers' order from --priorities, or a doubt if there is none and the command needs one."""
        name, sheet = self._options.priority_columns, self._sheets.get("proposers")
        listing = [b["file"] for b in blocks_of(self._reading, "receivers") if b.keys() & {"choices", "whom", "across"}]
        if not name:
            asks = lacking and not self._options.priorities
            keys = lookups.missing_order(sheet, needed_for, self._graded) if sheet and asks else []
        elif listing:
            raise InputError(f"{listing[0]}: the receivers have lists of their own, so --priorities does not apply")
        elif (sheet := self._stated("proposers")) and (columns := sheet.named.grades()):
            keys = lookups.grades_beside(sheet, list(map(sheet.column, columns)))
        elif (own := self._files.block_if_table(name)) and (sheet := self._own_table("priorities", own)[1]):
            keys = lookups.grades_apart(sheet, *self._sides())
        else:
            kinds = "single, multiple, order, tied, a column of grades in the proposers' table, or a table of those"
            raise InputError(f"--priorities takes {kinds}, and {name!r} is none of those")
        if isinstance(keys, str):
            self._reading["priorities"] = keys
        elif keys:
            self._reading["receivers"] = {**self._reading.get("receivers", {}), "order": keys}
        self._record(sheet) if sheet else None

    def lottery(self) -> None:
        """The block for --lottery, once the other tables have theirs."""
        given = self._options.lottery
        for sheet in filter(None, map(self._stated, (*SIDES, "target") if isinstance(given, str) else ())):
            for column in sheet.named.lottery():
                self._reading["lottery"] = lookups.lottery_beside(sheet, sheet.column(column))
                return self._record(sheet)
        block = self._files.block(given, "lottery")
        if isinstance(given, str) and not os.path.exists(block["file"]):  # noqa: PTH110
            hint = suggestion(given, (label for sheet in self._sheets.values() for label in sheet.body.labels))
            takes = "--lottery takes a column of the market's tables or a file"
            raise InputError(f"{takes}, and {given!r} is neither{hint}")
        self._reading["lottery"], own = self._own_table("lottery", block)
        if own:
            self._reading["lottery"] = lookups.lottery_apart(own, *self._sides())
            self._record(own)
        return None

    def target(self, sides: tuple[Known, Known] | None = None) -> None:
        if "target" in self._parts:
            proposers, receivers = sides or self._sides()
            sheet = self._opened("target", Known(proposers | receivers))
            sheet.others, sheet.declared = sheet.mentioned, True
            sheet.others.aliases = {**proposers.aliases, **receivers.aliases}
            roles = results(sheet, proposers, receivers).roles
            for key, names, side in zip(("who", "whom"), (proposers, receivers), SIDES, strict=True):
                ask_about_spellings(sheet, roles[key].words, names, side) if key in roles and names else None
            self._adopt(sheet)
