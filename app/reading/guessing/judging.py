"""Outlining each table in every way, and settling on the outlines that go best together."""

from collections import defaultdict
from collections.abc import Hashable, Iterator, Mapping
from dataclasses import replace
from functools import cache
from itertools import count, product

from matchproof.market.errors import InputError
from matchproof.reading.doubts import Candidate, Inquiry
from matchproof.reading.guessing.choices import Choices
from matchproof.reading.guessing.evidence import Known
from matchproof.reading.guessing.framing import frames
from matchproof.reading.guessing.long_form import Long, announces_order
from matchproof.reading.guessing.matrix import matrices
from matchproof.reading.guessing.outline import Merit, Outline
from matchproof.reading.guessing.owners import completions, name_columns, nameable
from matchproof.reading.guessing.seats import Seats, seats_across
from matchproof.reading.guessing.sheet import Sheet
from matchproof.reading.options import SIDES

Way = dict[str, Outline]


def outlines(sheet: Sheet, for_both_sides: bool) -> list[Outline]:
    if sheet.part == "capacities" and (across := seats_across(sheet.again())):
        return across
    found = [outline for framed in frames(sheet) for outline in _outlines(framed, for_both_sides)]
    if not found:
        needs = "three columns: who, whom, and a rank or score" if sheet.told.peek("layout") == "long" else "numbers"
        raise InputError(f"{sheet.table.origin}: that --layout needs {needs}")
    names = list(dict.fromkeys(outline.name for outline in sorted(found, key=lambda o: isinstance(o, Long))))
    for outline in found:
        outline.place = names.index(outline.name)
    return found


def _outlines(sheet: Sheet, for_both_sides: bool) -> Iterator[Outline]:
    names, told = name_columns(sheet), sheet.told
    if sheet.part == "capacities":
        bare = len(sheet.free) == 1 and sheet.free[0].valued
        names = [None] if bare else [*names, *(whole for name in names for whole in completions(sheet, name))]
        yield from (Seats(sheet, name) for name in names)
        return
    stated = "choices" if sheet.block.get("transpose") or sheet.table.delimiter == ":" else told.take("layout")
    ordered = for_both_sides or stated == "long" or any(map(announces_order, sheet.free))
    whoms = nameable(sheet) if stated in (None, "long") and (sheet.body.labels or len(sheet.free) < 4 or stated) else []
    whos = names if sheet.body.labels or sheet.stated_name() else whoms
    pairs = ((who, whom) for who in whos if who and (ordered or who.repeats) for whom in whoms)
    longs = [
        Long(sheet, who, whom) for who, whom in pairs if set(who.parts).isdisjoint(whom.parts) and not whom.is_index
    ]
    yield from longs
    if for_both_sides and any(len(long.rest) > 1 and long.is_sound(Known()) for long in longs if not long.whom.valued):
        return
    if sheet.part == "receivers" and not any(long.who.crowded and long.is_sound(Known()) for long in longs):
        names += [whole for name in names for whole in completions(sheet, name)]
    for name in names if stated != "long" else ():
        yield from [Choices(sheet, name)] * (stated != "matrix")
        if stated == "matrix" or (not stated and (sheet.body.labels or (told.peek("values") and name is None))):
            yield from matrices(sheet, name)


def settle(found: Mapping[str, list[Outline]], given: Mapping[str, Known], target: Known, inquiry: Inquiry) -> Way:
    """`given` holds the names in the parts that need no guess. A partial table of capacities is given as empty."""
    ways, fitting = _best_ways(found, given, target)
    for part in found:
        listed = SIDES[part == "proposers"] in fitting
        for step in count():
            answers = [(way, [*way[part].answers(listed)][step:]) for way in ways]
            if not answers[0][1]:
                break
            groups: dict[Hashable, tuple[Candidate, list[Way]]] = {}
            for way, ((_, key, answer), *_) in answers:
                groups.setdefault(key, (answer, []))[1].append(way)
            choices = [replace(answer, value=those) for answer, those in groups.values()]
            # Where no outline fits there is nothing to choose between, and the error will say why.
            doubtful = len(choices) > 1 and (not step or part in fitting or listed)
            place, question = ways[0][part].sheet.body.place, answers[0][1][0][0]
            ways = inquiry.ask(part, place, question, choices) if doubtful else choices[0].value
    return ways[0]


def _best_ways(
    found: Mapping[str, list[Outline]], given: Mapping[str, Known], target: Known
) -> tuple[list[Way], set[str]]:
    """Those of the greatest merit in all, the likeliest first, and the parts whose names then fit."""
    by_owners: dict[str, dict[Known, list[Outline]]] = {part: defaultdict(list) for part in found}
    for part, outline in ((part, outline) for part, some in found.items() for outline in some):
        by_owners[part][outline.owners].append(outline)

    @cache
    def best(part: str, owners: Known, others: Known) -> tuple[Merit, list[Outline]]:
        merits = {outline: outline.merit(others, target) for outline in by_owners[part][owners]}
        return (top := max(merits.values())), [outline for outline, merit in merits.items() if merit == top]

    nobody, scored = Known(), []
    for rosters in product(*by_owners.values()):
        owners = dict(zip(found, rosters, strict=True))
        names = {**owners, **given}
        receivers = names.get("receivers", names.get("capacities", nobody))
        others = {
            "proposers": receivers,
            "receivers": names.get("proposers", nobody),
            "capacities": names.get("receivers", nobody),
        }
        merits, tied = zip(*(best(part, owners[part], others[part]) for part in found), strict=True)
        scored.append((tuple(map(sum, zip(*merits, strict=True))), merits, tied))
    top, merits, _ = max(scored, key=lambda each: each[0])
    ways = [dict(zip(found, way, strict=True)) for total, _, tied in scored if total == top for way in product(*tied)]
    ways.sort(key=lambda way: [outline.rank() for outline in way.values()])
    return ways, {part for part, merit in zip(found, merits, strict=True) if merit.fits}
