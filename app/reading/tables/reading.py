"""A reading: plain data that says what each part of a table means."""

from dataclasses import dataclass
from typing import Literal

from matchproof.reading.tables.cells import Table

Layout = Literal["choices", "long", "matrix", "capacities", "pairs"]
Role = Literal["name", "choice", "list", "whom", "value", "capacity", "partner", "grade", "unused"]
IGNORED = "it is to be ignored"  # Why a column is unused, if the user said so.


@dataclass(frozen=True)
class Column:
    """`detail` is a list's separator, whom a matrix's value is about, which grade is best, or why it is unused."""

    role: Role
    detail: str = ""


@dataclass(frozen=True, eq=False)
class Reading:
    """If lists run down the file's columns, `table` is the file turned on its side."""

    table: Table
    part: str
    layout: Layout
    header: int | None  # the rows above it are a title
    columns: tuple[Column, ...]
    order: tuple[int, ...] = ()  # the columns of choices, best first
    rows: str = ""  # the side that the column of names holds
    values: str | None = None
    decimal: str | None = None
    blanks: frozenset[str] = frozenset()  # words, such as NA, that stand for an empty cell
    whole_names: frozenset[str] = frozenset()  # names that hold a list's separator
    keep_zero_scores: bool = False

    @property
    def start(self) -> int:
        return 0 if self.header is None else self.header + 1

    @property
    def down(self) -> bool:
        return self.table.unit == "column"

    def having(self, *roles: Role) -> list[int]:
        return [number for number, column in enumerate(self.columns) if column.role in roles]

    def labels(self) -> list[str]:
        """Each column's header, or nothing."""
        cells = [] if self.header is None else self.table.row(self.header).cells
        return cells + [""] * (len(self.columns) - len(cells))
