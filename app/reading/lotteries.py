"""Published lottery numbers, from a table or by name, for each proposer or for each application."""

from collections.abc import Mapping
from decimal import Decimal, InvalidOperation

import numpy as np

from matchproof.market.errors import InputError, located
from matchproof.market.formats.schemas import kind_of
from matchproof.market.lists import Ints
from matchproof.market.model import Market
from matchproof.market.names import Side
from matchproof.market.tiers import Lottery
from matchproof.reading.sections import Section
from matchproof.reading.sources import Files
from matchproof.reading.stated import Block, is_stated
from matchproof.reading.stated.body import Body, Names
from matchproof.reading.stated.ordering import rows_for

_MOST_DIGITS = 40  # on each side of the point, as a certificate has it

Found = tuple[list[Decimal | None], Ints]  # numbers, and the code of each application's


def lottery_section(files: Files, block: Block) -> Section:
    if is_stated(block):
        return Section(Body(files.table(block), block), block["file"])
    content = files.open(block).content
    if not isinstance(content, Mapping):
        raise InputError(f"{block['file']}: each proposer's name must map to a number; this is {kind_of(content)}")
    return Section(content, block["file"])


def published_lottery(section: Section, market: Market) -> Lottery:
    """Each application that the receiver lists must have a number. Nobody else's can matter."""
    answers, count = market.true_lists("a lottery"), len(market.receivers)
    applications = market.proposer_lists.owners() * count + market.proposer_lists.items
    keys = answers.items.astype(np.int64) * count + answers.owners()
    needed = np.flatnonzero(np.isin(keys, applications, assume_unique=True, kind="sort"))
    if isinstance(section.data, Body):
        find, shared = _in_table, section.data.block.keys().isdisjoint(("owner", "across"))
    else:
        find, shared = _by_name, not any(isinstance(value, Mapping) for value in section.data.values())
    if shared:  # One application of each proposer then stands for all of his.
        one = np.full(len(market.proposers), -1)
        one[answers.items[needed]] = needed
        needed = one[one >= 0]
    numbers, found = find(section, market, answers.items[needed], answers.owners()[needed])
    codes = np.full(len(market.proposers) if shared else len(keys), len(numbers))
    codes[answers.items[needed] if shared else needed] = found
    return Lottery.of([*numbers, None], codes[answers.items] if shared else codes, shared)


def _named(numbers: Ints, side: Side) -> Names:
    return Names(numbers + 1, ["", *map(str, side.names)])


def _in_table(section: Section, market: Market, ms: Ints, ws: Ints) -> Found:
    body: Body = section.data
    block, proposers, receivers = body.block, _named(ms, market.proposers), _named(ws, market.receivers)
    if "across" in block:
        headed = {body.label(column): column for column in body.find_all(block["across"])}
        for name in (receivers.words[code] for code in receivers.distinct() if receivers.words[code] not in headed):
            raise InputError(f"{body.place}: no column is headed {name!r}, so there are no lottery numbers for it")
        columns = np.array([headed.get(name, 0) for name in receivers.words])[receivers.codes]
    else:
        columns = np.full(len(ms), body.find(block["column"]))
    codes, rows = np.zeros(len(ms), np.int64), np.zeros(len(ms), np.int64)
    for column in np.flatnonzero(np.bincount(columns)).tolist():
        some = columns == column
        rows[some] = rows_for(body, block, column, receivers[some], proposers[some])
        codes[some] = body.used(column).codes[rows[some]]
    cells = Names(codes, body.table.words)
    values = body.numbers(cells.words[code] for code in cells.distinct())
    _, firsts, codes = np.unique(codes, return_index=True, return_inverse=True)
    numbers: list[Decimal | None] = []
    for word, entry in zip(cells[firsts].texts(), firsts.tolist(), strict=True):
        try:
            numbers.append(_checked(values.get(word), word, market.proposers[ms[entry]]))
        except InputError as error:
            raise error.at(f"{body.place_of(int(rows[entry]))}, {body.title(int(columns[entry]))}") from None
    return numbers, codes


def _by_name(section: Section, market: Market, ms: Ints, ws: Ints) -> Found:
    given: dict[int | tuple[int, int], object] = {}
    for name, value in section.data.items():
        with located(section.origin):
            m = market.proposers.number(name)
            own = (
                {(m, market.receivers.number(w)): x for w, x in value.items()}
                if isinstance(value, Mapping)
                else {m: value}
            )
            if not given.keys().isdisjoint(own):
                raise InputError(f"the lottery number of {name!r} is given twice")
            given.update(own.items())
    numbers: list[Decimal | None] = []
    for m, w in zip(ms.tolist(), ws.tolist(), strict=True):
        text = "" if (value := given.get((m, w), given.get(m))) is None else str(value)
        try:
            number = Decimal(text)
        except InvalidOperation:
            number = None
        try:
            numbers.append(_checked(number, text, market.proposers[m]))
        except InputError as error:
            raise error.at(f"{section.origin}, for {market.receivers[w]!r}") from None
    return numbers, np.arange(len(numbers))


def _checked(number: Decimal | None, text: str, proposer: object) -> Decimal:
    if not text:
        raise InputError(f"the lottery number of {proposer!r} is missing")
    if number is None or not number.is_finite():
        raise InputError(f"the lottery number of {proposer!r} must be a decimal number, not {text!r:.60}")
    if max(number.adjusted() + 1, -int(number.as_tuple().exponent)) > _MOST_DIGITS:
        raise InputError(f"the lottery number of {proposer!r} has over {_MOST_DIGITS} digits before or after its point")
    return number
