"""Grades and lotteries, which are looked up by a proposer's name beside the lists or in a table of their own."""

from collections.abc import Container, Mapping
from dataclasses import replace

from matchproof.market.errors import InputError
from matchproof.reading.doubts import Candidate
from matchproof.reading.guessing import SAMPLE
from matchproof.reading.guessing.columns import Column
from matchproof.reading.guessing.known import Known
from matchproof.reading.guessing.list_columns import series_in
from matchproof.reading.guessing.long_form import NO_ORDER_LEFT, order_columns
from matchproof.reading.guessing.owners import nameable
from matchproof.reading.guessing.sheet import Sheet
from matchproof.reading.guessing.values import is_worded, later_key, prepare
from matchproof.reading.stated import Block

_OPENING = "file sheet format encoding delimiter within piece align_ends header skip keep drop transpose blanks"
_OPENING += " fill_down decimal repeated count_from"


def _table(sheet: Sheet, **roles: object) -> Block:
    opening = {key: value for key, value in sheet.block.items() if key in _OPENING.split()}
    return opening | {role: value for role, value in roles.items() if value is not None}


def _whose_rows(sheet: Sheet, proposers: Known, receivers: Known) -> tuple[Column, Column | None]:
    """The proposers' column, and any of receivers. Where names are numbers, any column may seem to hold them."""
    covered = {column: len(proposers & column.words) for column in nameable(sheet) or sheet.free}
    likely = [column for column, count in covered.items() if 2 * count >= max(covered.values())]
    who = sheet.stated_name() or _one_for(sheet, "proposers", likely)
    rest = sheet.besides(who)
    named = [c for c in rest if rest[1:] and c.names(receivers) and not (c.says.orders or c.says.lottery)]
    found = [c for c in named if who.repeats or c.telling or c.says.side == "receivers"]
    return who, sheet.stated_name("partner-column") or (_one_for(sheet, "receivers", found) if found else None)


def _one_for(sheet: Sheet, side: str, found: list[Column]) -> Column:
    could = [c for c in found if not (c.says.orders or c.says.lottery) and c.says.side in (side, None)]
    plain = [c for c in found if c.says.side == side or (side == "proposers" and c.says.names)]
    option = "name-column" if side == "proposers" else "partner-column"
    return sheet.pick(f"the {side}", option, could or found, plain.__contains__, could.__contains__)


def grades_beside(sheet: Sheet, columns: list[Column], series: Mapping[Column, list[Column]] = {}) -> list[Block]:
    """A column that starts one of the `series` stands for all of it, with a number for each choice."""
    if "who" not in sheet.block:
        raise InputError(f"{sheet.table.origin}: a column of grades needs a row for each proposer")
    keys = [later_key(sheet, column, column is not columns[0], series.get(column, [column])[1:]) for column in columns]
    for key, members in ((key, series[column]) for key, column in zip(keys, columns, strict=True) if column in series):
        del key["column"]
        key |= {name: sheet.block[name] for name in ("choices", "spellings") if name in sheet.block}
        key["across"] = [column.reference for column in members]
    return [_table(sheet, who=sheet.block["who"], owner=sheet.block.get("whom")) | key for key in keys]


def grades_apart(sheet: Sheet, proposers: Known, receivers: Known) -> list[Block]:
    who, owner = _whose_rows(sheet, proposers, receivers)
    rest = [column for column in sheet.besides(who, owner) if not column.is_index]
    found = [c for c in rest if c.says.orders or (c.valued and not c.says.nothing_to_read())]
    if not found:
        raise sheet.error("no column holds numbers to rank the proposers by")
    sheet.block |= {"who": who.references, "whom": owner.references if owner and who.repeats else None}
    answers = (replace(answer, option="") for answer in _offered(found))
    return grades_beside(sheet, sheet.ask("several columns could rank the proposers", *answers) if found[1:] else found)


def missing_order(sheet: Sheet, needed_for: str | None, graded: bool) -> list[Block] | str:
    """The keys or the rule. A command that needs neither asks nothing, but heeds an answer that another has offered.

    The table is `graded` if the user gave it for the receivers too, and so means some column to be their order.
    """
    free, drawn = sheet.free[:SAMPLE] * ("who" in sheet.block), sheet.told.options.lottery is not None
    width = len(sheet.body.find_all(sheet.block.get("choices", ()))) * ("separator" not in sheet.block)
    series = {s[0]: s for s in series_in(free) if len(s) == width > 1 and (s[0].valued or is_worded(s[0]))}
    free = [c for c in free if not any(c in members[1:] for members in series.values())]
    ordering = order_columns(sheet, free, sheet.roles["whom"]) if "order" in sheet.roles else []
    found = [c for c in free if ((c.valued or c in series) and c.says.orders) or c in ordering]
    unread = [c for c in free if c.valued and not (c in found or c.is_counter or c.says.nothing_to_read())]
    found, unread = (found + unread, []) if graded else (found, unread)
    if graded and not found:
        raise sheet.error(NO_ORDER_LEFT)
    rules = {"single": "one lottery is drawn now", "order": "the order of the file"}
    rules = {"tied": "all are tied"} if needed_for == "audit" or drawn else rules
    by_rule = [Candidate(meaning, rule, f"--priorities {rule}") for rule, meaning in rules.items()]
    answers = _offered(found, series) + by_rule + _offered(unread, series)
    question = "nothing says how the receivers rank the proposers; if they have lists, pass --receivers"
    if graded:
        question = "the receivers have no lists in this table, so something else must order the proposers"
    chosen = "tied" if drawn and not answers[1:] else sheet.ask(question, *answers)
    needed = drawn or graded or needed_for not in (None, "saving") or (needed_for and found)
    if sheet.inquiry.doubts and not needed:
        sheet.inquiry.doubts.clear()
        return []
    return chosen if isinstance(chosen, str) else grades_beside(sheet, chosen, series)


def _offered(columns: list[Column], series: Container[Column] = ()) -> list[Candidate]:
    """Each column alone, and first of all a grade whose ties a lottery breaks."""
    lotteries = [column for column in columns if column.says.lottery]
    grades = sorted((c for c in columns if c not in lotteries), key=lambda c: not c.says.orders)
    answers = []
    for way in [[grade, lottery] for grade in grades for lottery in lotteries] + [[c] for c in (*grades, *lotteries)]:
        meaning = ", then ".join(c.title + " and its like beside each choice" * (c in series) for c in way)
        option = f"--priorities {','.join(c.key for c in way)!r}" * all(c not in series for c in way)
        answers.append(Candidate(meaning, way, option))
    return answers


def lottery_beside(sheet: Sheet, column: Column) -> Block:
    his, hers = ("whom", "who") if sheet.part == "receivers" else ("who", "whom")
    if his not in sheet.block:
        raise sheet.error(f"{column.title} can be the lottery only if each row names a proposer")
    shared = sheet.part == "target" or _is_shared(column, sheet.column(*sheet.body.find_all(sheet.block[his])))
    prepare(sheet, [column])
    return _table(sheet, who=sheet.block[his], owner=None if shared else sheet.block.get(hers), column=column.reference)


def lottery_apart(sheet: Sheet, proposers: Known, receivers: Known) -> Block:
    who, owner = _whose_rows(sheet, proposers, receivers)
    rest, stated = sheet.besides(who, owner), sheet.stated("choice-columns")
    if across := [column for column in rest if receivers.has(column.label) and not owner and not column.says.lottery]:
        prepare(sheet, across)
        return _table(sheet, who=who.references, across=[column.reference for column in across])
    # One that is headed as the lottery is it, whatever it holds, so that bad numbers are an error and not passed over.
    found = stated or [c for c in rest if c.says.lottery or (c.valued and (c.label or not c.is_index))] or rest
    if not found:
        raise sheet.error(f"no column is left for the lottery numbers beside {who.title}")
    chosen = sheet.pick("the lottery numbers", "choice-columns", found, lambda c: c.says.lottery, lambda _: False)
    if chosen.label and not (stated or chosen.says.lottery):
        sheet.assume(f"{chosen.title} holds the lottery numbers")
    if owner and _is_shared(chosen, who):
        sheet.assume(f"each number also counts at the receivers that {owner.title} does not name for that proposer")
    sheet.block |= {"who": who.references, "whom": owner and owner.references}
    return lottery_beside(sheet, chosen)


def _is_shared(column: Column, who: Column) -> bool:
    return bool(column.filled.all()) and (not who.repeats or column.constant_within(who))
