"""A table in one framing while its reading is being proposed: its columns, the block so far, and its doubts."""

import re
from collections.abc import Callable, Sequence
from dataclasses import replace
from typing import Any

from matchproof.market.errors import InputError
from matchproof.market.names import suggestion
from matchproof.reading.doubts import Candidate, Inquiry
from matchproof.reading.guessing import SAMPLE
from matchproof.reading.guessing.columns import Column
from matchproof.reading.guessing.evidence import Evidence
from matchproof.reading.options import SIDES, Statement, Told
from matchproof.reading.stated import Block
from matchproof.reading.stated.body import Body
from matchproof.reading.tables.cells import Table

Test = Callable[[Column], object]


class Sheet:
    """`free` holds the columns that have no role yet, and `more` the blocks that this table gives to other parts.

    Its doubts, and the options that it heeds, count only if it is adopted. `sure` says that the first rows leave no
    doubt about the header, `likely` that they suggest this framing, and `usual` that a convention prefers it.
    """

    def __init__(self, table: Table, block: Block, told: Told, evidence: Evidence) -> None:
        self.table, self.block, self.evidence = table, dict(block), evidence
        self.told = replace(told, options=replace(told.options, heeded=set(told.options.heeded)))
        self.part, self.other_side, self.inquiry = told.part, SIDES[told.part == SIDES[0]], Inquiry(told.options.accept)
        self.sure = self.likely = self.usual = True
        self.listed: set[str] = set()
        self.more: dict[str, Block] = {}
        self.roles: dict[str, Column] = {}

    def again(self) -> "Sheet":
        return Sheet(self.table, self.block, self.told, self.evidence)

    def frame(self, **keys: Any) -> "Sheet":
        """Add keys that say which rows count, and look at the columns afresh."""
        self.block |= keys
        self.body = body = Body(self.table, self.block)
        if not len(body.rows) and self.part != "target":
            advice = self.told.advice("header", "no")
            raise InputError(f"{body.place}: there is nobody under this header; if it is not one, pass {advice}")
        columns = (Column(body, c) for c in range(min(body.width, len(body.labels) + SAMPLE)))
        self.columns = self.free = [column for column in columns if column.label or column.filled.any()]
        if ignored := self.stated("ignore-column"):
            self.block["ignore"] = [column.reference for column in ignored]
        self.framing = dict(self.block)
        self.take(*ignored, *self.lottery(), *(self.grades() if self.part == "proposers" else ()))
        return self

    def column(self, *parts: int) -> Column:
        return next((c for c in self.columns if c.parts == parts), None) or Column(self.body, *parts)

    def besides(self, *columns: Column | None) -> list[Column]:
        taken = {part for column in columns if column for part in column.parts}
        return [column for column in self.free if column.index not in taken]

    def take(self, *columns: Column) -> None:
        self.free = self.besides(*columns)

    def give(self, key: str, column: Column) -> Column:
        self.take(column)
        self.roles[key], self.block[key] = column, column.references
        return column

    def answer(self, meaning: str, value: object, option: str, *settings: str) -> Candidate:
        return Candidate(meaning, value, self.told.advice(option, *settings))

    def ask(self, question: str, *candidates: Candidate, place: str | None = None, turned: object = False) -> Any:
        """The likeliest candidate is the first, or if `turned` the last."""
        return self.inquiry.ask(self.part, place or self.body.place, question, candidates[:: -1 if turned else 1])

    def assume(self, text: str) -> None:
        self.inquiry.assumed.append((self.part, f"{self.table.origin}: {text}"))

    def pick(self, role: str, option: str, found: Sequence[Column], plainly: Test, could: Test) -> Column:
        """The one candidate, or the one whose header plainly names the role where no rival's could, or a doubt."""
        best, *rivals = ranked = sorted(found, key=lambda column: (not plainly(column), not could(column)))
        if rivals and (not plainly(best) or any(plainly(c) or could(c) for c in rivals)):
            best = self.ask(
                f"several columns could hold {role}", *(self.answer(c.title, c, option, c.key) for c in ranked)
            )
        return best

    def stated(self, option: str) -> list[Column]:
        """The columns that an option names, in its order."""
        named = {statement: self._named(statement) for statement in self.told.all(option)}
        self.told.options.heeded.update(statement for statement, columns in named.items() if columns)
        return list(map(self.column, dict.fromkeys(index for columns in named.values() for index in columns)))

    def stated_name(self, option: str = "name-column") -> Column | None:
        return self.column(*(c.index for c in stated)) if (stated := self.stated(option)) else None

    def grades(self) -> list[Column]:
        """Those that --priorities names, if they are here."""
        name = self.told.options.priority_columns
        return list(map(self.column, self._named(Statement("priorities", name, self.part)))) if name else []

    def lottery(self) -> list[Column]:
        """The one that --lottery names, if it is here. A bare number means a column of the proposers' table."""
        if not isinstance(name := self.told.options.lottery, str) or self.part not in (*SIDES, "target"):
            return []
        found = (
            self._item(Statement("lottery", name, self.part), name) if self.part == SIDES[0] else self.body.headed(name)
        )
        if len(found) > 1:
            raise InputError(f"{self.body.place}: --lottery takes one column, and {name!r} names {len(found)}")
        return list(map(self.column, found))

    def _named(self, statement: Statement) -> Sequence[int]:
        if whole := self._item(statement, statement.value):
            return whole
        found = {item: self._item(statement, item) for item in statement.value.split(",")}
        if any(found.values()) and (absent := [item for item, columns in found.items() if not columns]):
            problem = f"--{statement.option} names {absent[0]!r}, which is not a column here"
            raise InputError(f"{self.body.place}: {problem}{suggestion(absent[0], self.body.labels)}")
        return [column for columns in found.values() for column in columns]

    def _item(self, statement: Statement, text: str) -> Sequence[int]:
        span = re.fullmatch(r"\s*([1-9][0-9]{0,8})(?:-([1-9][0-9]{0,8}))?\s*", text)
        # A bare number could be meant for another file, where it is a header or a different column.
        meant = statement.part or self.told.alone or (self.part in SIDES and statement.option != "ignore-column")
        if (headed := self.body.headed(text)) or not span or not meant:
            return headed
        first, last = (int(number) - 1 - self.body.table.margin for number in (span[1], span[2] or span[1]))
        return range(max(first, 0), min(last + 1, self.body.width))
