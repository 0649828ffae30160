"""A row for each entry of a list: who, whom, and a rank or score."""

from matchproof.market.errors import InputError
from matchproof.reading import vocabulary
from matchproof.reading.tables.guessing.body import Body
from matchproof.reading.tables.guessing.columns import capacity_column, left_out, number_words, value_kind
from matchproof.reading.tables.guessing.evidence import Evidence
from matchproof.reading.tables.reading import Column, Reading


class LongForm:
    def __init__(self, body: Body, evidence: Evidence) -> None:
        self._body, self._evidence = body, evidence
        body.require_width(len(body.labels) or max(3, len(body.ignored) + 3))
        rest = [c for c in body.kept if not body.is_index(c) or len(body.kept) == 3]
        self._seats = capacity_column(body, rest if len(rest) > 3 else (), evidence)
        rest = [c for c in rest if c != self._seats]
        self._value = self._value_column(rest)
        self._who, self._whom = self._name_columns([c for c in rest if c != self._value])

    def owners(self) -> set[str]:
        return self._body.words(self._who)

    def _value_column(self, rest: list[int]) -> int:
        body = self._body
        numeric = [c for c in rest if body.is_numeric(c) or body.holds_places(c)]
        headed = [c for c in rest if vocabulary.values_named(body.label(c)) and (c in numeric or len(rest) == 3)]
        found = [c for c in body.stated("choice-columns") if c in numeric] or headed
        if not found and len(rest) == 3:
            found = (numeric or rest)[-1:]
        found = found or [c for c in numeric if not vocabulary.is_identifier_header(body.label(c))]
        if len(rest) < 3 or not found:
            raise InputError(f"{body.place}: long form needs three columns: who, whom, and a rank or score")
        if len(found) > 1:
            raise InputError(
                f"{body.place}: {body.title(found[0])} and {body.title(found[1])} could each be the {body.told.part}' "
                f"ranks or scores; pass {body.told.advice('choice-columns', *map(body.key, found[:4]))}"
            )
        return found[0]

    def _name_columns(self, rest: list[int]) -> tuple[int, int]:
        body, evidence, part = self._body, self._evidence, self._body.told.part
        who = body.stated_one("name-column")
        if len(rest) > 2:
            rest = self._two_sides(rest, who)
        if who is not None:
            return who, next(column for column in rest if column != who)
        first, second = rest
        shares = [evidence.others.share_of(body.words(column)) for column in rest]
        sides = [vocabulary.side_named(body.label(column)) for column in rest]
        swapped = (sides[0] != part and sides[1] == part) or body.label(first).lower() == "whom"
        if min(shares) == 0 < max(shares):
            swapped = shares[0] > 0
        elif not any(sides) and body.label(first).lower() not in ("who", "whom") and evidence.complete:
            swapped = shares[0] == 1 > shares[1]
        return (second, first) if swapped else (first, second)

    def _two_sides(self, rest: list[int], who: int | None) -> list[int]:
        body, mentioned = self._body, self._evidence.mentioned

        def headed(column: int) -> bool:
            return vocabulary.is_name_header(body.label(column)) and not body.is_serial(column)

        def named(column: int) -> bool:
            likely = headed(column) or not body.is_numeric(column) or body.holds_ids(column)
            return plain(column) and likely and mentioned.share_of(body.words(column)) > 0.5

        def plain(column: int) -> bool:
            return not body.aside(column) and not vocabulary.is_aside_header(body.label(column))

        for test in (named, headed, plain):
            if len(found := [column for column in rest if column == who or test(column)]) == 2:
                return found
        raise InputError(
            f"{body.place}: it is not clear which two of {', '.join(map(body.key, rest[:8]))} hold who and whom; "
            "leave out those that hold neither names nor capacities with --ignore-column"
        )

    def reading(self) -> Reading:
        body, evidence, told = self._body, self._evidence, self._body.told
        columns = {self._who: Column("name"), self._whom: Column("whom"), self._value: Column("value")}
        columns |= {} if self._seats is None else {self._seats: Column("capacity")}
        known = self._seats is not None or evidence.capacities_apart
        values = value_kind(body, [self._value], vocabulary.values_named(body.label(self._value)))
        decimal, blanks = number_words(body, [self._value])
        return Reading(
            body.table,
            told.part,
            "long",
            body.header,
            tuple(columns.get(c) or left_out(body, c, known, "long form needs three") for c in range(body.width)),
            rows=told.part,
            values=values,
            decimal=decimal,
            blanks=blanks,
            keep_zero_scores=told.options.keep_zero_scores,
        )
