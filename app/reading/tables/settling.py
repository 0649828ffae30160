"""Reading a market's tables together: the right reading is the one in which each side lists the other's names."""

from collections.abc import Iterator, Mapping
from contextlib import suppress
from dataclasses import dataclass, field, replace
from functools import cache
from itertools import product

from matchproof.market.errors import InputError
from matchproof.reading.options import SIDES, ReadOptions, Told, mark_named
from matchproof.reading.tables import sense
from matchproof.reading.tables.applying import Applied, apply
from matchproof.reading.tables.cells import Table
from matchproof.reading.tables.delimited import likely_delimiters, parse_delimited
from matchproof.reading.tables.guessing.capacities import read_capacities
from matchproof.reading.tables.guessing.evidence import Evidence, Roster, words_of
from matchproof.reading.tables.guessing.headers import top_row
from matchproof.reading.tables.guessing.layouts import Outline, outline
from matchproof.reading.tables.guessing.pairs import read_pairs


class Source:
    """A part's table under each delimiter that it may have, the likeliest first."""

    def __init__(self, content: Table | str, origin: str, told: Told) -> None:
        self.delimiters = [""]
        if isinstance(content, str):
            statement = told.statement("delimiter")
            stated = statement and (statement.part or mark_named(statement.value) in content)
            self.delimiters = [mark_named(told.take("delimiter") or "")] if stated else likely_delimiters(content)
        self.under = cache(lambda mark: parse_delimited(content, origin, mark) if isinstance(content, str) else content)
        if not len(self.likeliest):
            raise InputError(f"{origin}: the table is empty")

    @property
    def likeliest(self) -> Table:
        return self.under(self.delimiters[0])


@dataclass
class Given:
    """What the parts that are not tables say: who is on each side, and every name that they mention."""

    sides: dict[str, set[str]] = field(default_factory=dict)
    mentioned: set[str] = field(default_factory=set)
    capacities: set[str] | None = None


def settle(sources: Mapping[str, Source], given: Given, options: ReadOptions) -> list[Applied]:
    """The readings of the tables of lists and capacities. Another than the likeliest is taken only if it fits."""
    sides = [side for side in SIDES if side in sources]
    checkable = all(side in sources or side in given.sides for side in SIDES)
    ways = [list(product((False, True)[: 1 + checkable], sources[side].delimiters)) for side in sides]
    untouched = set(options.heeded)
    first: list[Applied] | InputError | None = None
    for way in product(*ways):
        tried = replace(options, heeded=set(untouched))
        try:
            tables = {part: source.likeliest for part, source in sources.items()}
            tables |= {side: sources[side].under(mark) for side, (_, mark) in zip(sides, way, strict=True)}
            leaning = {side for side, (down, _) in zip(sides, way, strict=True) if down}
            attempt = _Attempt({part: table.respaced for part, table in tables.items()}, leaning, given, tried)
            found = attempt.run()
        except InputError as error:
            first = first or error
            if not checkable and not isinstance(first, sense.NonsenseError):
                break
            continue
        if attempt.fits or not first:
            options.heeded.clear()
            options.heeded.update(tried.heeded)
        if attempt.fits:
            return found
        first = first or found
    if isinstance(first, InputError):
        raise first
    return first or []


def read_target(source: Source, told: Told, proposers: Roster, receivers: Roster) -> Applied:
    errors: list[InputError] = []
    found: list[Applied] = []
    for mark in source.delimiters:
        try:
            found.append(apply(read_pairs(source.under(mark).respaced, told, proposers, receivers)))
        except InputError as error:
            errors += [] if found else [error]
            continue
        if (pairs := found[-1].main.data) and all(
            m in proposers and (not w or w in receivers) for m, w in pairs.items()
        ):
            return found[-1]
    if errors:
        raise errors[0]
    return found[0]


class _Attempt:
    def __init__(self, tables: dict[str, Table], leaning: set[str], given: Given, options: ReadOptions) -> None:
        self._tables, self._leaning, self._given = tables, leaning, given
        self._told = {part: Told(options, part, len(tables) == 1) for part in tables}
        self._words = {part: words_of(table) if len(tables) > 1 else set() for part, table in tables.items()}
        self._sides = {side: Roster(names) for side, names in given.sides.items()}
        self._mentioned = cache(self._mentioned_beside)
        self._with_seats = Roster(given.capacities or ())
        self.fits = True

    def _mentioned_beside(self, part: str) -> Roster:
        words = set(self._given.mentioned)
        tops = {other: set(table.row(top_row(table)).cells) for other, table in self._tables.items()}
        for other in self._tables.keys() - {part}:
            # A few headers in common name nobody, while a whole row in common is one side's names.
            shared = tops[other] & tops[part]
            few = len(shared) < len(min(tops[other], tops[part], key=len)) - 1
            words |= self._words[other] - (shared if few or "V1" in shared else set())  # R heads any table V1, V2.
        return Roster(words)

    def _evidence(self, side: str) -> Evidence:
        other = SIDES[side == SIDES[0]]
        partly = self._with_seats if side == "proposers" else Roster()
        apart = "capacities" in self._tables or self._given.capacities is not None
        return Evidence(self._mentioned(side), self._sides.get(other, partly), other in self._sides, apart)

    def _outline(self, side: str) -> Outline:
        found = outline(self._tables[side], self._told[side], self._evidence(side), side in self._leaning)
        self._sides[side] = Roster(found.owners())
        return found

    def _capacities(self, receivers: Roster) -> Applied:
        return apply(read_capacities(self._tables["capacities"], self._told["capacities"], Evidence(receivers)))

    def run(self) -> list[Applied]:
        sides = [side for side in SIDES if side in self._tables]
        if "capacities" in self._tables and "receivers" not in (*sides, *self._sides):
            self._with_seats = Roster(self._capacities(self._mentioned("capacities")).main.data)
        if len(sides) == 2:
            # A first look at each table tells the other whom to expect. Either may need that to say anything.
            for side in sides:
                with suppress(InputError):
                    self._outline(side)
        for side in sides[:-1]:
            self._outline(side)
        outlines = {side: self._outline(side) for side in reversed(sides)}
        applied = {side: apply(outlines[side].reading()) for side in sides}
        for side, lists in applied.items():
            evidence = self._evidence(side)
            sense.require_sense(lists, self._told[side], evidence)
            self.fits &= not evidence.complete or all(
                map(evidence.others.__contains__, lists.listed - evidence.others.names)
            )
        return [*applied.values(), *self._rest(applied)]

    def _rest(self, applied: dict[str, Applied]) -> Iterator[Applied]:
        listed = applied["proposers"].listed if "proposers" in applied else self._given.mentioned
        if len(applied) == 2:
            third = self._words.get("capacities", set())
            third = {word for word in third if not word.isdecimal()}  # Its numbers are capacities.
            linked = not third.isdisjoint(listed) and not third.isdisjoint(applied["receivers"].main.data)
            sense.require_some_overlap(applied["proposers"], applied["receivers"], linked)
        if "capacities" in self._tables:
            capacities = self._capacities(self._sides.get("receivers") or Roster(listed))
            if "proposers" in applied:
                sense.require_some_overlap(applied["proposers"], capacities)
            yield capacities
