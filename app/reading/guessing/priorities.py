"""The receivers' order where they have no table of lists: columns beside the proposers, or a table of numbers."""

from dataclasses import replace

from matchproof.market.errors import InputError
from matchproof.reading.doubts import Candidate
from matchproof.reading.guessing import SAMPLE
from matchproof.reading.guessing.columns import Column
from matchproof.reading.guessing.evidence import Known
from matchproof.reading.guessing.long_form import order_columns
from matchproof.reading.guessing.lookups import table_of, whose_rows
from matchproof.reading.guessing.sheet import Sheet
from matchproof.reading.guessing.values import later_key
from matchproof.reading.stated import Block


def _keys(sheet: Sheet, columns: list[Column], **roles: object) -> list[Block]:
    keys = [later_key(sheet, column) for column in columns]
    return [table_of(sheet, **roles) | key for key in keys]


def beside_proposers(sheet: Sheet, columns: list[Column]) -> list[Block]:
    if "who" not in sheet.block:
        raise InputError(f"{sheet.table.origin}: a column of grades needs a row for each proposer")
    return _keys(sheet, columns, who=sheet.block["who"], owner=sheet.block.get("whom"))


def from_own_table(sheet: Sheet, proposers: Known, receivers: Known) -> list[Block]:
    who, owner = whose_rows(sheet, proposers, receivers)
    rest = sheet.besides(who, owner)
    found = [c for c in rest if c.says.orders or (c.valued and not c.is_index and not c.says.nothing_to_read())]
    if not found:
        raise InputError(f"{sheet.body.place}: no column holds numbers to rank the proposers by")
    chosen = found if len(found) == 1 else sheet.ask("several columns could rank the proposers", *_offered(found))
    return _keys(sheet, chosen, who=who.references, owner=owner.references if owner and who.repeats else None)


def asked(sheet: Sheet, needed_for: str | None) -> list[Block] | str:
    """The keys or the rule. A command that needs neither asks nothing, but heeds an answer that another has offered."""
    found = [c for c in sheet.free if c.valued and c.says.orders and "who" in sheet.block]
    found += [c for c in order_columns(sheet, sheet.roles["whom"]) if c not in found] if "order" in sheet.roles else []
    answers = [replace(way, option=f"--priorities {','.join(c.key for c in way.value)!r}") for way in _offered(found)]
    drawn = sheet.told.options.lottery is not None
    rules = (
        {"tied": "all are tied"}
        if needed_for == "audit" or drawn
        else {"single": "one lottery is drawn now", "order": "the order of the file"}
    )
    answers += [Candidate(meaning, rule, f"--priorities {rule}") for rule, meaning in rules.items()]
    unread = [
        c for c in sheet.free[:SAMPLE] if c.valued and not (c in found or c.is_counter or c.says.nothing_to_read())
    ]
    answers += [Candidate(c.title, [c], f"--priorities {c.key!r}") for c in unread if "who" in sheet.block]
    if drawn and len(answers) == 1:
        return "tied"
    chosen = sheet.ask(
        "nothing says how the receivers rank the proposers; if they have lists, pass --receivers", *answers
    )
    if sheet.inquiry.doubts and not drawn and (needed_for is None or (needed_for == "saving" and not found)):
        sheet.inquiry.doubts.clear()
        return []
    return chosen if isinstance(chosen, str) else beside_proposers(sheet, chosen)


def _offered(columns: list[Column]) -> list[Candidate]:
    """Each column alone, and first of all a grade whose ties a lottery breaks."""
    lotteries = [column for column in columns if column.says.lottery]
    grades = sorted((c for c in columns if c not in lotteries), key=lambda c: not c.says.orders)
    ways = [[grade, lottery] for grade in grades for lottery in lotteries] + [[c] for c in (*grades, *lotteries)]
    return [Candidate(", then ".join(column.title for column in way), way) for way in ways]
