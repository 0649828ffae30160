"""Proposing a reading for all of a market's tables together, since each holds the names that explain another."""

from collections.abc import Iterator
from contextlib import suppress
from dataclasses import dataclass, field, replace
from functools import cache
from itertools import product

from matchproof.market.errors import SHARED_LIMITS, InputError
from matchproof.reading import vocabulary
from matchproof.reading.doubts import Candidate, Inquiry
from matchproof.reading.guessing import layouts, priorities, results, seats
from matchproof.reading.guessing.evidence import Evidence, Known, words_of
from matchproof.reading.guessing.long_form import order_columns
from matchproof.reading.guessing.sheet import Column, Sheet
from matchproof.reading.options import MARKS, PRIORITY_RULES, SIDES, ReadOptions, Told
from matchproof.reading.sources import Files
from matchproof.reading.stated import Block, Reading, blocks_of
from matchproof.reading.tables.cells import Table


@dataclass
class Given:
    """What the parts that need no guess say: who is in each, and every name that they mention."""

    names: dict[str, set[str]] = field(default_factory=dict)
    listed: set[str] = field(default_factory=set)
    mentioned: set[str] = field(default_factory=set)
    seats_declare: bool = False
    joined_by: tuple[str, ...] = ()


class Proposal:
    """Fills in the blocks of `reading` that are in `open_parts`, which so far only name their tables."""

    def __init__(
        self,
        files: Files,
        reading: Reading,
        open_parts: list[str],
        given: Given,
        options: ReadOptions,
        inquiry: Inquiry,
    ) -> None:
        self._files, self._reading, self._given, self._options, self._inquiry = files, reading, given, options, inquiry
        self._open = {part: reading[part] for part in open_parts}
        self._words = cache(words_of)
        self._seen: dict[tuple[Table, str], list[Column]] = {}
        self._sheets: dict[str, Sheet] = {}

    def lists_and_seats(self) -> None:
        """Another delimiter or direction than the likeliest is taken only if the names then agree."""
        parts = [part for part in self._open if part != "target"]
        checkable = all(side in self._open or side in self._given.names for side in SIDES)
        ways = [product((False, True)[: 1 + (checkable and part in SIDES)], self._variants(part)) for part in parts]
        first: InputError | dict[str, Sheet] | None = None
        for way in product(*ways):
            try:
                sheets = self._attempt(dict(zip(parts, way, strict=True)))
            except InputError as error:
                first = first or error
                if not checkable and not isinstance(first, layouts.NonsenseError):
                    break
                continue
            if all(
                s.evidence.others.share_of(s.listed) == 1 for s in sheets.values() if s.evidence.declared and s.listed
            ):
                for sheet in sheets.values() if first and not checkable else ():
                    sheet.assume(f"its cells are split at each {sheet.block.get('delimiter')}")
                first = sheets
                break
            first = first or sheets
        if isinstance(first, InputError):
            raise first
        self._adopt(first or {})
        self._require_overlap()

    def _variants(self, part: str) -> Iterator[Block]:
        block, told = self._open[part], Told(self._options, part)
        source, statement = self._files.open(block), told.statement("delimiter")
        marks = source.delimiters
        if (
            statement
            and marks != [""]
            and (
                statement.part
                or MARKS.get(statement.value, statement.value) in source.content
                or statement.value == "\\t"
            )
        ):
            marks = [told.take("delimiter") or ""]
        for mark in marks:
            word = next((word for word, known in MARKS.items() if known == mark), mark)
            yield {**block, "delimiter": word} if mark else block

    def _sheet(self, part: str, block: Block, evidence: Evidence) -> Sheet:
        """With a record of its own, which counts only if the sheet is adopted."""
        told = Told(replace(self._options, heeded=set()), part, len(self._open) <= 1)
        sheet = Sheet(self._files.table(block), block, told, evidence, Inquiry(self._inquiry.accepted))
        sheet.seen = self._seen
        return sheet

    def _attempt(self, way: dict[str, tuple[bool, Block]]) -> dict[str, Sheet]:
        """A first look at each table tells the others whom to expect, and only the last look at it may fail."""
        sheets: dict[str, Sheet] = {}
        turns = [part for part in ("capacities", *SIDES, *SIDES, "capacities") if part in way]
        turns = turns if len(way) > 1 else turns[:1]
        blocks = {**self._open, **{part: block for part, (_, block) in way.items()}}
        mentioned = {part: self._mentioned(part, blocks) for part in way}
        for turn, part in enumerate(turns):
            sheet = self._sheet(part, blocks[part], self._evidence(part, sheets, mentioned[part]))
            twin = sheets.get("proposers") if part == "receivers" else None
            with suppress(*[InputError] * (part in turns[turn + 1 :])):
                sheets[part] = sheet
                if part == "capacities":
                    seats.capacities(sheet)
                else:
                    layouts.lists(sheet, way[part][0], twin if twin and twin.table is sheet.table else None)
        return sheets

    def _mentioned(self, part: str, blocks: dict[str, Block]) -> Known:
        words, own = set(self._given.mentioned), self._files.table(blocks[part])
        for table in {
            self._files.table(block) for each, block in blocks.items() if (part, each) != ("proposers", "capacities")
        } - {own}:
            # A few headers in common name nobody, while a whole row in common is one side's names.
            tops = [set(each.row(0).cells) if len(each) else set() for each in (own, table)]
            few = len(shared := tops[0] & tops[1]) < min(map(len, tops)) - 1
            words |= (
                self._words(table) - (shared if few or "V1" in shared else set()) if len(table) else set()
            )  # R heads any table V1, V2.
        return Known(words)

    def _names(self, part: str, sheets: dict[str, Sheet]) -> set[str] | None:
        return sheets[part].owners if part in sheets else self._given.names.get(part)

    def _evidence(self, part: str, sheets: dict[str, Sheet], mentioned: Known) -> Evidence:
        proposers, receivers, with_seats = (self._names(each, sheets) for each in (*SIDES, "capacities"))
        declares = (
            "capacities" in self._open and not self._open["capacities"].get("partial")
        ) or self._given.seats_declare
        whos = [
            sheets[each].roles.get("who") for each in ("capacities", "receivers") if each in sheets and each != part
        ]
        joined = next(
            (tuple(map(w.body.label, w.parts)) for w in whos if w and len(w.parts) > 1), self._given.joined_by
        )
        apart, other = "capacities" in self._reading, "receivers" if part == "proposers" else "proposers"
        listed = Known(sheets[other].listed if other in sheets else self._given.listed if other == "proposers" else ())
        if part == "proposers":
            others = receivers if receivers is not None else with_seats
            declared = receivers is not None or (declares and with_seats is not None)
            return Evidence(mentioned, Known(others or ()), declared, Known(), listed, apart, joined)
        if part == "receivers":
            own = with_seats if declares else None
            return Evidence(
                mentioned, Known(proposers or ()), proposers is not None, Known(own or ()), listed, apart, joined
            )
        labels = (
            sheets["proposers"].body.labels if "proposers" in sheets and hasattr(sheets["proposers"], "body") else []
        )
        return Evidence(Known(mentioned.names | set(labels)), own=Known(receivers or listed.names), seats_apart=True)

    def _adopt(self, sheets: dict[str, Sheet]) -> None:
        for part, sheet in sorted(sheets.items(), key=lambda pair: pair[0] != "proposers"):
            self._reading[part], self._sheets[part] = sheet.block, sheet
            self._reading.update(sheet.more)
            self._record(sheet)

    def _record(self, sheet: Sheet) -> None:
        self._options.heeded.update(sheet.told.options.heeded)
        self._inquiry.take_in(sheet.inquiry)

    def _require_overlap(self) -> None:
        """Refuse receivers none of whom is listed, if they seem to stand over those who are."""
        listed = self._sheets["proposers"].listed if "proposers" in self._sheets else set()
        for sheet in (self._sheets[part] for part in ("receivers", "capacities") if part in self._sheets):
            overseers = "who" in sheet.roles and vocabulary.names_an_overseer(sheet.roles["who"].label)
            if overseers and listed and sheet.owners and listed.isdisjoint(sheet.owners):
                raise InputError(
                    f"{sheet.table.origin}: its rows, such as {min(sheet.owners)!r}, are not those whom the "
                    f"proposers list, such as {min(listed)!r}, but seem to stand over them; {SHARED_LIMITS}"
                )

    def _sides(self) -> tuple[Known, Known]:
        proposers, receivers, with_seats = (self._names(part, self._sheets) or set() for part in (*SIDES, "capacities"))
        listed = self._sheets["proposers"].listed if "proposers" in self._sheets else self._given.listed
        return Known(proposers), Known(receivers or with_seats | listed)

    def priorities(self, needed_for: str | None, lacking: bool) -> None:
        """The receivers' order from --priorities, or a doubt if there is none and the command needs one."""
        name, sheet = self._options.priorities, self._sheets.get("proposers")
        if name is None and not lacking:
            return
        if name is None and sheet and needed_for in (None, "saving") and self._is_answered(sheet):
            needed_for = "solve"
        if name in PRIORITY_RULES or (name is None and not (needed_for and sheet)):
            return
        for block in blocks_of(self._reading, "receivers"):
            if block.keys() & {"choices", "whom", "across"}:
                raise InputError(
                    f"{block['file']}: the receivers have lists of their own, so --priorities does not apply"
                )
        if sheet is None and "who" in (stated := self._reading.get("proposers", {})):
            (sheet := self._sheet("proposers", stated, Evidence())).frame()
        if sheet:
            sheet.inquiry = Inquiry(self._inquiry.accepted)
        if sheet and (columns := layouts.grade_columns(sheet) if name else self._ask_for_priorities(sheet, needed_for)):
            keys = priorities.beside_proposers(sheet, columns)
        elif name and (own := self._files.block_if_table(name)):
            sides = self._sides()
            sheet = self._sheet("priorities", own, Evidence(sides[0]))
            keys = priorities.from_own_table(sheet, *sides)
        elif name:
            raise InputError(
                "--priorities takes single, multiple, order, tied, a column of grades in the proposers' table, or a "
                f"table of those, and {name!r} is none of those"
            )
        else:
            keys = []
        if keys:
            self._reading["receivers"] = {**self._reading.get("receivers", {}), "order": keys}
        if sheet:
            self._record(sheet)

    def _is_answered(self, sheet: Sheet) -> bool:
        """Whether a code that solve offered settles the priorities, so that convert shows the same market."""
        if not self._inquiry.accepted:
            return False
        sheet.inquiry = Inquiry(self._inquiry.accepted)
        self._ask_for_priorities(sheet, "solve")
        self._reading.pop("priorities", None)
        return bool(sheet.inquiry.answered)

    def _ask_for_priorities(self, sheet: Sheet, needed_for: str | None) -> list[Column]:
        found = (
            [c for c in sheet.free if c.valued and vocabulary.orders_something(c.label)] if "who" in sheet.block else []
        )
        if "order" in sheet.roles:
            found += [column for column in order_columns(sheet, sheet.roles["whom"]) if column not in found]
        offered = [
            replace(way, option=f"--priorities {','.join(c.key for c in way.value)!r}")
            for way in priorities.offered(found)
        ]
        rules = (
            {"tied": "all are tied"}
            if needed_for == "audit"
            else {"single": "one lottery is drawn now", "order": "the order of the file"}
        )
        offered += [Candidate(meaning, rule, f"--priorities {rule}") for rule, meaning in rules.items()]
        if needed_for == "saving" and not found:
            return []
        chosen = sheet.ask(
            "nothing says how the receivers rank the proposers; if they have lists, pass --receivers", *offered
        )
        if isinstance(chosen, str):
            self._reading["priorities"] = chosen
        return [] if isinstance(chosen, str) else list(chosen)

    def target(self, sides: tuple[Known, Known] | None = None) -> None:
        if "target" not in self._open:
            return
        proposers, receivers = sides or self._sides()
        everyone = Known(proposers.names | receivers.names)
        first: InputError | Sheet | None = None
        whos = [sheet.roles.get("who") for part, sheet in self._sheets.items() if part != "proposers"]
        joined = next(
            (tuple(map(w.body.label, w.parts)) for w in whos if w and len(w.parts) > 1), self._given.joined_by
        )
        for block in self._variants("target"):
            sheet = self._sheet("target", block, Evidence(everyone, everyone, True, joined_by=joined))
            try:
                results.results(sheet, proposers, receivers)
            except InputError as error:
                first = first or error
                continue
            first = first if isinstance(first, Sheet) else sheet
            if "whom" not in sheet.roles or receivers.share_of(sheet.roles["whom"].sample):
                first = sheet
                break
        if isinstance(first, InputError):
            raise first
        self._adopt({"target": first} if first else {})
