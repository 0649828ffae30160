"""Where the published lottery numbers are: in a column of one of the market's tables, or in a table of their own."""

from matchproof.market.errors import InputError
from matchproof.reading.doubts import Candidate
from matchproof.reading.guessing.columns import Column
from matchproof.reading.guessing.evidence import Known
from matchproof.reading.guessing.priorities import numbers_by_name, table_of
from matchproof.reading.guessing.sheet import Sheet
from matchproof.reading.guessing.values import prepare
from matchproof.reading.stated import Block


def in_column(sheet: Sheet, column: Column) -> Block:
    """The sheet's block must say already whose its rows are."""
    his, hers = ("whom", "who") if sheet.part == "receivers" else ("who", "whom")
    if his not in sheet.block:
        raise InputError(f"{sheet.body.place}: {column.title} can be the lottery only if each row names a proposer")
    who = sheet.column(*sheet.body.find_all(sheet.block[his]))
    by_application = sheet.part != "target" and hers in sheet.block and not column.constant_within(who)
    return _block(sheet, [column], who=sheet.block[his], owner=sheet.block[hers] if by_application else None)


def in_own_table(sheet: Sheet, proposers: Known, receivers: Known) -> Block:
    who, owner, found = numbers_by_name(sheet, proposers, receivers)
    if across := [column for column in sheet.besides(who) if column.label in receivers and not owner]:
        return _block(sheet, across, who=who.references, across=[column.reference for column in across])
    found = [column for column in found if column.says.lottery] or found
    offered = (Candidate(column.title, column) for column in found)
    chosen = sheet.ask("several columns could hold the lottery", *offered) if found[1:] else found[0]
    owner = None if chosen.constant_within(who) else owner
    return _block(sheet, [chosen], who=who.references, owner=owner and owner.references)


def _block(sheet: Sheet, columns: list[Column], **roles: object) -> Block:
    prepare(sheet, columns)
    return table_of(sheet, **roles, column=None if "across" in roles else columns[0].reference)
