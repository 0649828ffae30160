"""Proposing a reading for all of a market's tables together, since each holds the names that explain another."""

import os
from collections.abc import Iterator
from dataclasses import dataclass, field, replace
from functools import cache

from matchproof.market.errors import InputError
from matchproof.market.names import suggestion
from matchproof.reading.doubts import Candidate, Inquiry
from matchproof.reading.guessing import judging, lottery, odd_forms, priorities
from matchproof.reading.guessing.evidence import Evidence, Known, words_of
from matchproof.reading.guessing.framing import one_frame, owning_up
from matchproof.reading.guessing.long_form import Long, fill_in_long
from matchproof.reading.guessing.odd_rows import leave_void_rows
from matchproof.reading.guessing.outline import Outline
from matchproof.reading.guessing.results import results
from matchproof.reading.guessing.seats import Seats, SeatsAcross
from matchproof.reading.guessing.sheet import Sheet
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
    joined_by: list[tuple[str, ...]] = field(default_factory=list)


class Proposal:
    """Fills in the blocks of `reading` that are in `parts`, which so far only name their tables."""

    def __init__(
        self, files: Files, reading: Reading, parts: list[str], given: Given, options: ReadOptions, inquiry: Inquiry
    ) -> None:
        self._files, self._reading, self._given, self._options, self._inquiry = files, reading, given, options, inquiry
        self._open, self._words = {part: reading[part] for part in parts}, cache(words_of)
        self._names = {part: Known(names) for part, names in given.names.items()}
        self._tables = {part: files.table(block) for part in parts for block in [next(self._variants(part))]}
        self._sheets: dict[str, Sheet] = {}

    def lists_and_seats(self) -> None:
        found: dict[str, list[Outline]] = {}
        both = "proposers" in self._open and self._tables["proposers"] is self._tables.get("receivers")
        for part in filter(self._open.__contains__, PARTS[2::-1]):  # Those that declare names come first.
            found[part] = self._outlines(part, both and part != "capacities")
            joins = {tuple(map(o.sheet.body.label, o.name.parts)) for o in found[part] if o.name and o.name.parts[1:]}
            self._given.joined_by += sorted(joins)
        if shared := both and any(isinstance(outline, Long) for outline in found["proposers"]):
            found["proposers"] = [outline for outline in found["proposers"] if isinstance(outline, Long)]
            del found["receivers"]
        declares = (
            not self._open["capacities"].get("partial") if "capacities" in self._open else self._given.seats_declare
        )
        target = Known(self._words(self._tables["target"]) if "target" in self._open else self._given.mentioned)
        given = self._names | ({} if declares else {"capacities": Known()})
        way = judging.settle(dict(reversed(found.items())), given, target, self._inquiry) if found else {}
        self._names |= {part: outline.owners for part, outline in way.items()}
        for part, outline in way.items():
            self._fill_in(outline, declares)
            if both and part == "receivers" and "across" in outline.sheet.block:
                outline.sheet.ask(
                    "this table is given for both sides", Candidate("both sides rank by the same numbers")
                )
            if outline.sheet.part != part and "receivers" in self._reading:
                raise InputError(f"{outline.sheet.body.place}: no column holds capacities; see --capacity-column")
            self._reading.pop(part) if outline.sheet.part != part else None
            self._adopt(outline.sheet)
            if shared and part == "proposers":
                self._other_half(outline.sheet)

    def _outlines(self, part: str, for_both_sides: bool) -> list[Outline]:
        """Another delimiter than the likeliest is taken only for more merit, and its errors are not the file's."""
        own = self._given.names.get("capacities", set()) if part == "receivers" else set()
        own = own or self._given.listed.get(SIDES[part == "proposers"], set())
        evidence = Evidence(
            self._mentioned(part),
            own=Known(own),
            seats_apart="capacities" in self._reading,
            joined_by=self._given.joined_by,
        )
        found: list[Outline] = []
        for block in self._variants(part):
            try:
                more = judging.outlines(self._sheet(part, block, evidence), for_both_sides)
            except InputError:
                if not found:
                    raise
                continue
            for sheet in {outline.sheet for outline in more if found}:
                sheet.usual = False
                sheet.assume(f"its cells are split at each {block['delimiter']}") if not evidence.mentioned else None
            found += more
        return found

    def _fill_in(self, outline: Outline, declares: bool) -> None:
        sheet, names, his = outline.sheet, self._names, self._sheets.get("proposers")
        others = names.get(sheet.other_side, names.get("capacities", Known()) if sheet.part == "proposers" else Known())
        own = (
            names["capacities"]
            if sheet.part == "receivers" and "capacities" in names and declares
            else sheet.evidence.own
        )
        if sheet.part == "proposers" and "receivers" in self._open and outline.name:
            own = Known(word for word in outline.name.sample if word in self._words(self._tables["receivers"]))
        declared = sheet.other_side in names or (sheet.part == "proposers" and declares)
        sheet.evidence = replace(
            sheet.evidence, others=others, declared=declared, own=own or Known(his.listed if his else ())
        )
        odd_forms.refuse_side_by_side(owning_up(sheet))
        leave_void_rows(sheet, outline.dividers())
        if sheet.part in SIDES and len(outline.rest) > 1 and not any(column.valued for column in outline.rest):
            odd_forms.refuse_two_ranks(sheet, outline.rest)
        outline.fill_in()
        if sheet.part != "proposers":
            odd_forms.refuse_overseers(sheet, his.listed if his else self._given.listed.get("proposers", set()))
        odd_forms.require_sense(sheet) if not isinstance(outline, Seats | SeatsAcross) else None

    def _other_half(self, his: Sheet) -> None:
        """The receivers' lists in a table of applications."""
        who, whom = his.roles["whom"], his.roles["who"]
        sheet = self._sheet("receivers", his.framing, replace(his.evidence, others=whom.known, declared=True)).frame()
        sheet.take(*his.roles.values())
        fill_in_long(sheet, who, whom, True)
        self._names["receivers"] = who.known
        self._adopt(sheet)

    def _variants(self, part: str) -> Iterator[Block]:
        block, told = self._open[part], Told(self._options, part)
        source, stated = self._files.open(block), told.statement("delimiter")
        marks = source.delimiters
        if stated and marks != [""] and (stated.part or mark_named(stated.value) in source.content):
            marks = [told.take("delimiter") or ""]
        return ({**block, "delimiter": name_of_mark(mark)} if mark else block for mark in marks)

    def _sheet(self, part: str, block: Block, evidence: Evidence) -> Sheet:
        return Sheet(
            self._files.table(block), block, Told(self._options, part, part in PARTS and len(self._open) <= 1), evidence
        )

    def _mentioned(self, part: str) -> Known:
        words, own = set(self._given.mentioned), self._tables[part]
        for table in {table for table in self._tables.values() if table is not own and len(table) and len(own)}:
            # A few headers in common name nobody, while a whole row in common is one side's names.
            tops = [set(each.row(0).cells) for each in (own, table)]
            few = len(shared := tops[0] & tops[1]) < min(map(len, tops)) - 1 or "V1" in shared  # R heads any table so.
            words |= self._words(table) - shared if few and shared else self._words(table)
        return Known(words)

    def _adopt(self, sheet: Sheet) -> None:
        self._reading[sheet.part], self._sheets[sheet.part] = sheet.block, sheet
        self._reading.update(sheet.more)
        self._record(sheet)

    def _record(self, sheet: Sheet) -> None:
        self._options.heeded.update(sheet.told.options.heeded)
        self._inquiry.take_in(sheet.inquiry)
        sheet.inquiry = Inquiry(self._inquiry.accepted)

    def _sides(self) -> tuple[Known, Known]:
        names = self._names | {
            p: s.roles["who"].known for p, s in self._sheets.items() if "who" in s.roles and "id" not in s.roles
        }
        listed = (
            self._sheets["proposers"].listed
            if "proposers" in self._sheets
            else self._given.listed.get("proposers", set())
        )
        return names.get("proposers", Known()), names.get("receivers") or Known(
            names.get("capacities", Known()).names | listed
        )

    def priorities(self, needed_for: str | None, lacking: bool) -> None:
        """The receivers' order from --priorities, or a doubt if there is none and the command needs one."""
        name, sheet = self._options.priority_columns, self._sheets.get("proposers")
        if not name:
            keys = priorities.asked(sheet, needed_for) if sheet and lacking and not self._options.priorities else []
        else:
            for block in (b for b in blocks_of(self._reading, "receivers") if b.keys() & {"choices", "whom", "across"}):
                raise InputError(
                    f"{block['file']}: the receivers have lists of their own, so --priorities does not apply"
                )
            if sheet is None and "who" in (stated := self._reading.get("proposers", {})):
                sheet = self._sheet("proposers", stated, Evidence()).frame()
            if sheet and (columns := sheet.grades()):
                keys = priorities.beside_proposers(sheet, columns)
            elif own := self._files.block_if_table(name):
                sheet = one_frame(
                    self._sheet("priorities", own | self._opening("priorities"), Evidence(self._sides()[0]))
                )
                keys = priorities.from_own_table(sheet, *self._sides())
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
        for part in (*SIDES, "target") if isinstance(given, str) else ():
            sheet, stated = self._sheets.get(part), self._reading.get(part, {})
            if sheet is None and isinstance(stated, dict) and is_stated(stated):
                sheet = self._sheet(part, stated, Evidence()).frame()
            if sheet and (columns := sheet.lottery()):
                self._reading["lottery"] = lottery.in_column(sheet, columns[0])
                return self._record(sheet)
        block = self._reading["lottery"] = self._files.block(given, "lottery") | self._opening("lottery")
        if isinstance(given, str) and not os.path.exists(block["file"]):  # noqa: PTH110
            hint = suggestion(given, (label for sheet in self._sheets.values() for label in sheet.body.labels))
            raise InputError(
                f"--lottery takes a column of the market's tables or a file, and {given!r} is neither{hint}"
            )
        if self._files.open(block).table:
            sheet = one_frame(self._sheet("lottery", block, Evidence(self._sides()[0])))
            self._reading["lottery"] = lottery.in_own_table(sheet, *self._sides())
            self._record(sheet)
        return None

    def _opening(self, part: str) -> Block:
        """What the options say, of this very file, about opening it."""
        told = Told(self._options, part)
        stated = [key for key in ("encoding", "delimiter") if (statement := told.statement(key)) and statement.part]
        return {key: told.take(key) for key in stated}

    def target(self, sides: tuple[Known, Known] | None = None) -> None:
        if "target" not in self._open:
            return None
        proposers, receivers = sides or self._sides()
        everyone, tried = Known(proposers.names | receivers.names), list[Sheet | InputError]()
        evidence = Evidence(everyone, everyone, True, joined_by=self._given.joined_by)
        for block in self._variants("target"):
            try:
                tried.append(sheet := results(self._sheet("target", block, evidence), proposers, receivers))
            except InputError as error:
                tried.append(error)
                continue
            if "whom" not in sheet.roles or receivers.share_of(sheet.roles["whom"].sample):
                return self._adopt(sheet)
        if isinstance(first := min(tried, key=lambda each: isinstance(each, InputError)), InputError):
            raise first
        return self._adopt(first)
