"""Outlining each table in every way, and settling on the outlines that go best together."""

from collections import defaultdict
from collections.abc import Hashable, Iterator, Mapping
from dataclasses import replace
from functools import cache
from itertools import product

from matchproof.market.errors import InputError
from matchproof.reading.doubts import Candidate, Inquiry
from matchproof.reading.guessing import SAMPLE, Item
from matchproof.reading.guessing.choices import Choices
from matchproof.reading.guessing.columns import are_no_lists, repeat_widely
from matchproof.reading.guessing.framing import frames
from matchproof.reading.guessing.known import Known
from matchproof.reading.guessing.long_form import Long, announces_order
from matchproof.reading.guessing.matrix import matrices
from matchproof.reading.guessing.outline import Merit, Outline
from matchproof.reading.guessing.owners import dividers, name_columns, nameable
from matchproof.reading.guessing.seats import Seats
from matchproof.reading.guessing.sheet import Sheet
from matchproof.reading.options import SIDES

Way = dict[str, Outline]


def outlines(sheet: Sheet) -> list[Outline]:
    if not (found := [outline for framed in frames(sheet) for outline in _outlines(framed)]):
        needs = "three columns: who, whom, and a rank or score" if sheet.told.peek("layout") == "long" else "numbers"
        raise InputError(f"{sheet.table.origin}: that --layout needs {needs}")
    names = list(dict.fromkeys(outline.name for outline in sorted(found, key=lambda o: isinstance(o, Long))))
    for outline in found:
        outline.place = names.index(outline.name)
    return found


def _outlines(sheet: Sheet) -> Iterator[Outline]:
    names, told, labels = name_columns(sheet), sheet.told, sheet.body.labels
    ordered = any(map(announces_order, sheet.free))
    settled = ordered or any(c.telling and not c.repeats and sheet.mentioned.has_most(c.sample) for c in names)
    pairs = {tuple(sorted((name.index, c.index))) for name in names if not settled for c in dividers(sheet, name)}
    wholes = [sheet.column(*pair) for pair in sorted(pairs) if sheet.part != "proposers"]
    if sheet.part == "capacities":
        yield from (Seats(sheet, name) for name in names + wholes)
        return
    stated = "choices" if sheet.block.get("transpose") or sheet.table.delimiter == ":" else told.take("layout")
    stated = "matrix" if "piece" in sheet.block else stated
    narrow = len(sheet.free) < 4 or (sheet.columns[0].crowded and sheet.columns[0].telling)
    whoms = nameable(sheet) if stated == "long" or (not stated and (labels or narrow)) else []
    for who in names if labels or sheet.stated_name() else whoms:
        apart = (whom for whom in whoms if set(who.parts).isdisjoint(whom.parts) and not whom.is_index)
        yield from (Long(sheet, who, whom) for whom in apart if ordered or stated or who.repeats)
    yield from (Choices(sheet, name) for name in wholes + names if stated in (None, "choices"))
    for name in names:
        rest = sheet.besides(name)[:SAMPLE]
        scores = name.kind == "text" and all(column.valued for column in rest) and repeat_widely(rest)
        unheaded = scores if name.parts else told.peek("values") or are_no_lists(rest)
        yield from matrices(sheet, name) if stated == "matrix" or (not stated and (labels or unheaded)) else ()


def settle(found: Mapping[str, list[Outline]], given: Mapping[str, Known], target: Known, inquiry: Inquiry) -> Way:
    """`given` holds the names in the parts that need no guess."""
    by_owners: dict[str, dict[Known, list[Outline]]] = {part: defaultdict(list) for part in found}
    for part, outline in ((part, outline) for part, some in found.items() for outline in some):
        by_owners[part][outline.owners].append(outline)

    @cache
    def best(part: str, owners: Known, others: Known | None) -> tuple[Merit, list[Outline]]:
        merits = {outline: outline.merit(others or nobody, target) for outline in by_owners[part][owners]}
        return (top := max(merits.values())), [outline for outline, merit in merits.items() if merit == top]

    scored, nobody = [], Known()
    for rosters in product(*by_owners.values()):
        names = {**given, **dict(zip(found, rosters, strict=True))}
        merits, tied = zip(*(best(part, names[part], others_of(part, names)) for part in found), strict=True)
        scored.append((tuple(map(sum, zip(*merits, strict=True))), dict(zip(found, merits, strict=True)), tied))
    top, by_part, _ = max(scored, key=lambda each: each[0])
    ways = [dict(zip(found, way, strict=True)) for total, _, tied in scored if total == top for way in product(*tied)]
    ways.sort(key=lambda way: [outline.rank() for outline in way.values()])
    for part, merit in by_part.items():
        listed = any(by_part[side].linked for side in found if side in SIDES and side != part)
        others = others_of(part, {**given, **{each: outline.owners for each, outline in ways[0].items()}}) or nobody
        # Where no outline fits there is nothing to choose between, and the error will say why.
        ways = _agreed(ways, part, others, listed, inquiry) if merit.fits or listed else ways
    return ways[0]


def others_of(part: str, names: Mapping[str, Item]) -> Item | None:
    """Those whom the part's table may mention."""
    if part == "proposers":
        return names.get("receivers", names.get("capacities"))
    return names.get("proposers" if part == "receivers" else "receivers")


def _agreed(ways: list[Way], part: str, others: Known, listed: bool, inquiry: Inquiry) -> list[Way]:
    """Ask about each thing in which the ways differ for this part, and keep those that have the answer."""
    answers, step = {outline: outline.answers(others, listed) for outline in {way[part] for way in ways}}, 0
    while left := answers[ways[0][part]][step:]:
        groups: dict[Hashable, Candidate] = {}
        for way, (_, answer) in ((way, answers[way[part]][step]) for way in ways):
            groups.setdefault(answer.value, replace(answer, value=[])).value.append(way)
        if len(groups) > 1:
            ways = inquiry.ask(part, ways[0][part].sheet.body.place, left[0][0], list(groups.values()))
        step += 1
    return ways
