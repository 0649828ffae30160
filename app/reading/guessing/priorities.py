"""The receivers' order where they have no table of lists: columns beside the proposers, or a table of numbers."""

from matchproof.market.errors import InputError
from matchproof.reading import vocabulary
from matchproof.reading.doubts import Candidate
from matchproof.reading.guessing.evidence import Known
from matchproof.reading.guessing.framing import frame
from matchproof.reading.guessing.long_form import later_key
from matchproof.reading.guessing.owners import likeliest_owner
from matchproof.reading.guessing.sheet import Column, Sheet
from matchproof.reading.stated import Block

_FRAMING = (
    "file",
    "sheet",
    "format",
    "encoding",
    "delimiter",
    "header",
    "skip",
    "keep",
    "drop",
    "transpose",
    "decimal",
)


def keys_of(sheet: Sheet, columns: list[Column], who: list[object], owner: list[object] | None) -> list[Block]:
    keys = [later_key(sheet, column) for column in columns]
    table = {key: sheet.block[key] for key in _FRAMING if key in sheet.block}
    return [{**table, "who": who, **({"owner": owner} if owner else {}), **key} for key in keys]


def beside_proposers(sheet: Sheet, columns: list[Column]) -> list[Block]:
    if "who" not in sheet.block:
        raise InputError(f"{sheet.table.origin}: a column of grades needs a row for each proposer")
    if "repeated" in sheet.block or sheet.told.peek("repeated-answers"):
        sheet.block.setdefault("repeated", sheet.told.take("repeated-answers"))
    keys = keys_of(sheet, columns, sheet.block["who"], sheet.block.get("whom"))
    return [key | {"repeated": sheet.block["repeated"]} for key in keys] if "repeated" in sheet.block else keys


def from_own_table(sheet: Sheet, proposers: Known, receivers: Known) -> list[Block]:
    frame(sheet)
    who = likeliest_owner(sheet, [column for column in sheet.free if column.names(proposers)] or sheet.free)
    sheet.take(who)
    owner = next(
        (c for c in sheet.free if who.repeats and c.names(receivers) and not vocabulary.orders_something(c.label)), None
    )
    found = [c for c in sheet.free if c is not owner and c.valued and not (c.is_index and c.is_counter)]
    found = [c for c in found if vocabulary.orders_something(c.label) or not vocabulary.explains(c.label, None)]
    if not found:
        raise InputError(f"{sheet.body.place}: no column holds numbers to rank the proposers by")
    chosen = found if len(found) == 1 else sheet.ask("several columns could rank the proposers", *offered(found))
    return keys_of(sheet, chosen, list(who.references), None if owner is None else list(owner.references))


def offered(columns: list[Column]) -> list[Candidate]:
    """Each column alone, and first of all a grade whose ties a lottery breaks."""
    lotteries = [column for column in columns if vocabulary.is_lottery(column.label)]
    grades = sorted((c for c in columns if c not in lotteries), key=lambda c: not vocabulary.orders_something(c.label))
    ways = [[grade, lottery] for grade in grades for lottery in lotteries] + [[c] for c in (*grades, *lotteries)]
    return [Candidate(", then ".join(column.title for column in way), way) for way in ways]
