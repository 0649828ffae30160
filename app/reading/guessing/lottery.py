"""Where the published lottery numbers are: in a column of one of the market's tables, or in a table of their own."""

from matchproof.market.errors import InputError
from matchproof.reading.guessing.columns import Column
from matchproof.reading.guessing.evidence import Known
from matchproof.reading.guessing.lookups import table_of, whose_rows
from matchproof.reading.guessing.sheet import Sheet
from matchproof.reading.guessing.values import prepare
from matchproof.reading.stated import Block


def in_column(sheet: Sheet, column: Column) -> Block:
    """The sheet's block must say already whose its rows are."""
    his, hers = ("whom", "who") if sheet.part == "receivers" else ("who", "whom")
    if his not in sheet.block:
        raise InputError(f"{sheet.body.place}: {column.title} can be the lottery only if each row names a proposer")
    who = sheet.column(*sheet.body.find_all(sheet.block[his]))
    by_application = sheet.part != "target" and hers in sheet.block and not _is_shared(column, who)
    return _block(sheet, [column], who=sheet.block[his], owner=sheet.block[hers] if by_application else None)


def in_own_table(sheet: Sheet, proposers: Known, receivers: Known) -> Block:
    who, owner = whose_rows(sheet, proposers, receivers)
    rest, stated = sheet.besides(who, owner), sheet.stated("choice-columns")
    if across := [column for column in rest if column.label in receivers and not owner and not column.says.lottery]:
        return _block(sheet, across, who=who.references, across=[column.reference for column in across])
    # One that is headed as the lottery is it, whatever it holds, so that bad numbers are an error and not passed over.
    found = stated or [c for c in rest if c.says.lottery or (c.valued and (c.label or not c.is_index))] or rest
    if not found:
        raise InputError(f"{sheet.body.place}: no column is left for the lottery numbers beside {who.title}")
    chosen = sheet.pick("the lottery numbers", "choice-columns", found, _headed, _headed)
    if chosen.label and not (stated or _headed(chosen)):
        sheet.assume(f"{chosen.title} holds the lottery numbers")
    if owner and _is_shared(chosen, who):
        sheet.assume(f"each number also counts at the receivers that {owner.title} does not name for that proposer")
        owner = None
    return _block(sheet, [chosen], who=who.references, owner=owner and owner.references)


def _headed(column: Column) -> bool:
    return column.says.lottery


def _is_shared(column: Column, who: Column) -> bool:
    return bool(column.filled.all()) and column.constant_within(who)


def _block(sheet: Sheet, columns: list[Column], **roles: object) -> Block:
    prepare(sheet, columns)
    return table_of(sheet, **roles, column=None if "across" in roles else columns[0].reference)
