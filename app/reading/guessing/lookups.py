"""A table in which numbers are looked up by a proposer's name, and perhaps a receiver's."""

from matchproof.reading.guessing.columns import Column
from matchproof.reading.guessing.evidence import Known
from matchproof.reading.guessing.owners import nameable
from matchproof.reading.guessing.sheet import Sheet
from matchproof.reading.stated import Block


def whose_rows(sheet: Sheet, proposers: Known, receivers: Known) -> tuple[Column, Column | None]:
    """The proposers' column, and any of receivers. Where names are numbers, any column may seem to hold them."""
    if not (who := sheet.stated_name()):
        covered = {column: len(proposers.names & column.words) for column in nameable(sheet) or sheet.free}
        who = _one_for(sheet, "proposers", [c for c in covered if 2 * covered[c] >= max(covered.values())])
    if owner := sheet.stated_name("partner-column"):
        return who, owner
    rest = sheet.besides(who)
    named = [c for c in rest if rest[1:] and c.names(receivers) and not (c.says.orders or c.says.lottery)]
    found = [c for c in named if who.repeats or c.telling or c.says.side == "receivers"]
    return who, _one_for(sheet, "receivers", found) if found else None


def _one_for(sheet: Sheet, side: str, found: list[Column]) -> Column:
    def plainly(column: Column) -> bool:
        return column.says.side == side or (side == "proposers" and column.says.names)

    def could(column: Column) -> bool:
        return not (column.says.orders or column.says.lottery) and column.says.side in (side, None)

    option = "name-column" if side == "proposers" else "partner-column"
    return sheet.pick(f"the {side}", option, list(filter(could, found)) or found, plainly, could)


def table_of(sheet: Sheet, **roles: object) -> Block:
    """The keys that frame the sheet, with these roles, for a block that looks numbers up in it."""
    layout = ("choices", "separator", "order", "who", "whom", "across", "id", "ignore", "seats", "ranges", "members")
    keys = (
        key for key in (*sheet.framing, "blanks", "decimal", "repeated") if key in sheet.block and key not in layout
    )
    return {key: sheet.block[key] for key in keys} | {role: value for role, value in roles.items() if value is not None}
