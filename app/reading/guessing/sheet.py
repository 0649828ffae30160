"""A table while its reading is being proposed: its columns, the block so far, and its doubts."""

from collections.abc import Callable, Sequence
from copy import copy
from typing import Any

from matchproof.market.errors import InputError
from matchproof.reading.doubts import Candidate, Doubt, Inquiry
from matchproof.reading.guessing import SAMPLE
from matchproof.reading.guessing.columns import Column
from matchproof.reading.guessing.known import Known
from matchproof.reading.options import SIDES, Told
from matchproof.reading.stated import Block
from matchproof.reading.stated.body import Body
from matchproof.reading.stated.named_columns import NamedColumns
from matchproof.reading.tables.cells import Table

Test = Callable[[Column], object]


class Sheet:
    """`mentioned` is every word of the other files. Its doubts count only if it is adopted."""

    def __init__(self, table: Table, block: Block, told: Told, mentioned: Known) -> None:
        self.table, self.block, self.told, self.mentioned = table, dict(block), told, mentioned
        self.part, self.other_side, self.inquiry = told.part, SIDES[told.part == SIDES[0]], Inquiry(told.options.accept)
        self.others, self.declared = Known(), False  # the other side, and whether those are all of it
        self.seats_apart, self.usual = False, True  # whether seats have a file, and whether tables usually run this way
        self.listed, self.roles = set[str](), dict[str, Column]()
        self.own: list[str] = []  # a sample of its own side, from the files that need no guess
        self.their_entries: list[Column] = []  # who, whom and order, if the proposers' table has those in long form
        self.more: dict[str, Block] = {}  # the blocks that this table gives to other parts

    def twin(self) -> "Sheet":
        """The same table and surroundings, to be framed in another way."""
        other = copy(self)
        other.block, other.inquiry = dict(self.block), Inquiry(self.inquiry.accepted)
        other.listed, other.roles, other.more = set(), {}, {}
        return other

    def frame(self, **keys: Any) -> "Sheet":
        """Add keys that say which rows count, and look at the columns afresh. Those with no role yet are `free`."""
        self.block |= keys
        self.body = body = Body(self.table, self.block)
        if not len(body.rows) and self.part != "target":
            raise self.error(
                f"there is nobody under this header; if it is not one, pass {self.told.advice('header', 'no')}"
            )
        columns = (Column(body, c) for c in range(min(body.width, len(body.labels) + SAMPLE)))
        self.columns = self.free = [column for column in columns if column.label or column.filled.any()]
        self.named, self.framing = NamedColumns(body, self.told), dict(self.block)
        self.add("ignore", [column.reference for column in self.stated("ignore-column")])
        self.leave(*self.stated("ignore-column"), *map(self.column, [*self.named.lottery(), *self.named.grades()]))
        return self

    def column(self, *parts: int) -> Column:
        return next((c for c in self.columns if c.parts == parts), None) or Column(self.body, *parts)

    def stated(self, option: str) -> list[Column]:
        return list(map(self.column, self.named.by(option)))

    def stated_name(self, option: str = "name-column") -> Column | None:
        return self.column(*parts) if (parts := self.named.by(option)) else None

    def besides(self, *columns: Column | None) -> list[Column]:
        taken = {part for column in columns if column for part in column.parts}
        return [column for column in self.free if column.index not in taken]

    def leave(self, *columns: Column | None) -> None:
        self.free = self.besides(*columns)

    def give(self, key: str, column: Column) -> Column:
        self.free, self.roles[key], self.block[key] = self.besides(column), column, column.references
        self.block |= {} if column.first else {"count_from": 0}
        return column

    def add(self, key: str, items: Sequence[object]) -> None:
        self.block |= {key: list(dict.fromkeys([*self.block.get(key, ()), *items]))} if items else {}

    def references(self, order: list[Column]) -> list[Any]:
        """Columns with no header that run to the right edge become one open span, which takes in longer rows too."""
        tail = len(order)
        while tail and not order[tail - 1].label and order[tail - 1] is self.columns[tail - 1 - len(order)]:
            tail -= 1
        spans = [{"from": column.reference} for column in order[tail:][:1]]
        if not spans and self.body.width > len(self.body.labels) + SAMPLE and not self.stated("choice-columns"):
            raise self.error("it is not clear where the lists end; give them to --choice-columns")
        return [column.reference for column in order[:tail]] + spans

    def error(self, problem: str) -> InputError:
        return InputError(f"{self.body.place}: {problem}")

    def assume(self, text: str) -> None:
        self.inquiry.assumed.append((self.part, f"{self.table.origin}: {text}"))

    def answer(self, meaning: str, value: object, option: str, *settings: str) -> Candidate:
        return Candidate(meaning, value, self.told.advice(option, *settings))

    def ask(
        self, question: str, *answers: Candidate, place: str = "", turned: object = False, even: bool = False
    ) -> Any:
        """The likeliest answer is the first, or if `turned` the last, unless all are `even`."""
        distinct = list({answer.meaning: answer for answer in answers}.values())[:: -1 if turned else 1]
        return self.inquiry.answer(Doubt(self.part, place or self.body.place, question, distinct, even=even))

    def pick(self, role: str, option: str, found: Sequence[Column], plain: Test, could: Test) -> Column:
        """The one candidate, or the one whose header plainly names the role where no rival's could, or a doubt."""
        best, *rivals = ranked = sorted(found, key=lambda column: (not plain(column), not could(column)))
        if rivals and (not plain(best) or any(plain(c) or could(c) for c in rivals)):
            answers = (self.answer(column.title, column, option, column.key) for column in ranked)
            best = self.ask(f"several columns could hold {role}", *answers)
        return best
