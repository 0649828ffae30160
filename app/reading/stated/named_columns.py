"""The columns of one table that the options name."""

import re
from collections.abc import Sequence

from matchproof.market.errors import InputError
from matchproof.market.names import suggestion
from matchproof.reading.options import SIDES, Statement, Told
from matchproof.reading.stated.body import Body


class NamedColumns:
    def __init__(self, body: Body, told: Told) -> None:
        self._body, self._told = body, told

    def by(self, option: str) -> list[int]:
        """In the option's order."""
        named = {statement: self._named(statement) for statement in self._told.all(option)}
        self._told.options.heeded.update(statement for statement, columns in named.items() if columns)
        return list(dict.fromkeys(index for columns in named.values() for index in columns))

    def grades(self) -> Sequence[int]:
        """Those that --priorities names, which are in the proposers' table."""
        name, part = self._told.options.priority_columns, self._told.part
        return self._named(Statement("priorities", name, part)) if name and part == SIDES[0] else []

    def lottery(self) -> Sequence[int]:
        """The one that --lottery names, if it is here. A bare number means a column of the proposers' table."""
        name, part = self._told.options.lottery, self._told.part
        if not isinstance(name, str) or part not in (*SIDES, "target"):
            return []
        found = self._item(Statement("lottery", name, part), name) if part == SIDES[0] else self._body.headed(name)
        if len(found) > 1:
            raise InputError(f"{self._body.place}: --lottery takes one column, and {name!r} names {len(found)}")
        return found

    def _named(self, statement: Statement) -> Sequence[int]:
        if whole := self._item(statement, statement.value):
            return whole
        found = {item: self._item(statement, item) for item in statement.value.split(",")}
        if any(found.values()) and (absent := [item for item, columns in found.items() if not columns]):
            problem = f"--{statement.option} names {absent[0]!r}, which is not a column here"
            raise InputError(f"{self._body.place}: {problem}{suggestion(absent[0], self._body.labels)}")
        return [column for columns in found.values() for column in columns]

    def _item(self, statement: Statement, text: str) -> Sequence[int]:
        span, told = re.fullmatch(r"\s*([1-9][0-9]{0,8})(?:-([1-9][0-9]{0,8}))?\s*", text), self._told
        # A bare number could be meant for another file, where it is a header or a different column.
        meant = statement.part or told.alone or (told.part in SIDES and statement.option != "ignore-column")
        if (headed := self._body.headed(text)) or not span or not meant:
            return headed
        first, last = (int(number) - 1 - self._body.table.margin for number in (span[1], span[2] or span[1]))
        return range(max(first, 0), min(last + 1, self._body.width))
