"""A row for each participant, with his choices in columns or all in one cell."""

import re
from collections import Counter, defaultdict
from collections.abc import Sequence
from itertools import islice, pairwise

from matchproof.market.errors import InputError
from matchproof.reading import vocabulary
from matchproof.reading.tables.guessing import in_cells
from matchproof.reading.tables.guessing.body import Body
from matchproof.reading.tables.guessing.columns import (
    capacity_column,
    left_out,
    name_column,
    require_no_capacities,
    stated_decimal,
)
from matchproof.reading.tables.guessing.evidence import Evidence, Roster
from matchproof.reading.tables.reading import Column, Reading


class Choices:
    def __init__(self, body: Body, evidence: Evidence) -> None:
        self._body, self._evidence = body, evidence
        self._stated = body.stated("choice-columns")
        self._series = _series(body)
        numbered = {column for series in self._series.values() for column in series if _is_sure(body, column)}
        candidates = [c for c in body.kept if c not in numbered and c not in self._stated]
        if not body.labels:
            candidates = candidates[:3]
        serial = [c for found in self._series.values() for c in found if not vocabulary.is_aside_header(body.label(c))]
        self._name = name_column(body, candidates, evidence, min([*serial, *self._stated], default=0))

    def owners(self) -> set[str]:
        return self._body.words(self._name)

    def reading(self) -> Reading:
        body, evidence = self._body, self._evidence
        rest = [c for c in body.kept if c != self._name]
        seats = capacity_column(body, [c for c in rest if c not in self._stated], evidence)
        rest = [c for c in rest if c != seats]
        known = seats is not None or evidence.capacities_apart
        order = [c for c in self._stated if c in rest] or self._order(rest, known)
        if not self._stated:
            _require_best_first(body, order)
        separators = self._separators(order)
        columns = {self._name: Column("name")} | ({} if seats is None else {seats: Column("capacity")})
        columns |= {c: Column("list", separators[c]) if c in separators else Column("choice") for c in order}
        reason = "it is not among the choice columns" if self._stated else "it names nobody"
        return Reading(
            body.table,
            body.told.part,
            "choices",
            body.header,
            tuple(columns.get(c) or left_out(body, c, known, reason) for c in range(body.width)),
            tuple(order),
            body.told.part,
            decimal=None if seats is None else stated_decimal(body),
            blanks=self._blanks(order),
            whole_names=in_cells.whole_names(evidence.others, separators.values()),
        )

    def _separators(self, order: list[int]) -> dict[int, str]:
        if len(order) > 1 and not self._stated:
            return {}
        found = {c: in_cells.separator_of(self._body, c, self._evidence, len(order) == 1) for c in order[:20]}
        return {column: separator for column, separator in found.items() if separator}

    def _order(self, rest: list[int], seats_known: bool) -> list[int]:
        """The columns of choices, best first."""
        body, evidence = self._body, self._evidence
        numbers = self._numbered(set(rest))
        unlabelled = [c for c in rest if not body.label(c) and self._continues_list(c, numbers)]
        labelled = [c for c in rest if body.label(c) and c not in numbers]
        if numbers:
            chosen = Roster(evidence.others.names.union(*map(body.words, islice(numbers, 200))))
            for column in labelled:
                if self._is_doubtful(column, chosen):
                    raise self._doubt(column, sorted(numbers, key=numbers.__getitem__))
            inside = any(column < len(body.labels) for column in unlabelled)
            return (
                sorted([*numbers, *unlabelled]) if inside else [*sorted(numbers, key=numbers.__getitem__), *unlabelled]
            )
        labelled = [column for column in labelled if not self._is_explained_number(column)]
        naming = [c for c in labelled if self._names_someone(c, evidence.others)]
        if evidence.complete:  # Unknown names under such a header are an error, not a reason to leave it out.
            naming = [c for c in labelled if c in naming or vocabulary.is_choices_header(body.label(c))]
        if not evidence.complete:
            naming = self._connected(labelled, naming)
        lists = [c for c in naming if len(naming) > 1 and in_cells.separator_of(body, c, evidence, False)]
        for column in naming:
            beside_list = lists and column != lists[0] and not body.is_numeric(column)
            valued = body.is_numeric(column) and vocabulary.values_named(body.label(column))
            if beside_list or (len(naming) > 1 and (valued or vocabulary.is_unwanted_header(body.label(column)))):
                raise self._doubt(column, [c for c in naming if c != column])
            worded = vocabulary.speaks_of_choices(body.label(column)) or body.told.peek("layout")
            if len(naming) > 1 and body.is_numeric(column) and not worded:
                require_no_capacities(body, column, seats_known)
        return sorted([*(lists or naming), *unlabelled])

    def _numbered(self, rest: set[int]) -> dict[int, int]:
        """The columns whose headers number them as choices. A series such as "Reason 1" names nobody."""
        body, evidence = self._body, self._evidence
        series = [kept for found in self._series.values() if (kept := {c: k for c, k in found.items() if c in rest})]
        sure = [found for found in series if all(_is_sure(body, column) for column in found)]
        known = Roster(evidence.others.names.union(*(body.words(c) for found in sure for c in islice(found, 200))))
        numbers = {column: number for found in sure for column, number in found.items()}
        for found in (found for found in series if found not in sure):
            label = body.label(first := next(iter(found)))
            if not (sure or evidence.complete):
                wanted = not vocabulary.is_aside_header(label) or len(found) == len(rest)
            else:
                wanted = any(self._names_someone(column, known) for column in islice(found, 200))
                wanted |= (
                    len(series) == 1 < len(found)
                    and not vocabulary.is_aside_header(label)
                    and not self._any_naming(rest)
                )
            if wanted and (
                vocabulary.is_unwanted_header(label) or not set(found.values()).isdisjoint(numbers.values())
            ):
                raise self._doubt(first, sorted(numbers, key=numbers.__getitem__))
            numbers.update(found if wanted else {})
        return numbers

    def _any_naming(self, columns: set[int]) -> bool:
        return any(self._names_someone(c, self._evidence.others) for c in columns if not self._body.aside(c))

    def _continues_list(self, column: int, numbers: dict[int, int]) -> bool:
        """Whether a column with no header holds choices. A stray word there is an error, so it is not lost."""
        body, others = self._body, self._evidence.others
        if column > self._name + 3 + len(body.labels) and column < body.width - 3:
            return True
        if body.is_index(column) or column < self._name or body.aside(column):
            return not body.is_index(column) and not body.is_numeric(column) and self._names_someone(column, others)
        if not body.is_numeric(column) or others.has_numbers:
            return True
        neighbours = [c for c in [*numbers, *body.kept][:20] if c > self._name and not body.aside(c)]
        if not others and all(body.is_numeric(c) or not body.sample(c) for c in neighbours):
            return True
        if body.told.part == "receivers":
            return False
        if not self._evidence.complete and not all(map(str.isdecimal, self._body.sample(column))):
            return True
        raise self._doubt(column, [c for c in neighbours if c != column])

    def _is_explained_number(self, column: int) -> bool:
        body, label = self._body, self._body.label(column)
        explained = vocabulary.is_identifier_header(label) and vocabulary.side_named(label) != body.other_side
        return body.is_numeric(column) and (explained or vocabulary.is_aside_header(label) or body.is_index(column))

    def _is_doubtful(self, column: int, chosen: Roster) -> bool:
        """Whether a column beside the numbered choices could be meant as one more."""
        body = self._body
        if not body.is_numeric(column):
            return self._names_someone(column, chosen)
        if body.told.part == "receivers" or self._is_explained_number(column):
            return False
        unsure = not self._evidence.complete or vocabulary.values_named(body.label(column))
        return bool(unsure) or chosen.share_of(body.words(column)) == 1

    def _names_someone(self, column: int, known: Roster) -> bool:
        body = self._body
        words = {word for word in body.words(column) if not vocabulary.is_missing(word)}
        if not known or not words:
            return False
        if vocabulary.is_aside_header(body.label(column)):
            return known.share_of(words) > 0.5
        if known.share_of(words) or in_cells.best_separator(body, column, known):
            return True
        return not body.aside(column) and len(words) < 20 and all(map(known.resembles, words))

    def _connected(self, labelled: list[int], naming: list[int]) -> list[int]:
        """With the other side unknown, the columns of choices are those that share names with one another."""
        body = self._body
        plausible = [c for c in labelled if c in naming or not self._reads_as_aside(c, labelled)]
        found = naming or [c for c in plausible if vocabulary.speaks_of_choices(body.label(c))] or plausible[:1]
        chosen = set().union(*(body.words(column) for column in found))
        while more := [c for c in plausible if c not in found and not chosen.isdisjoint(body.sample(c))]:
            found = [*found, *more]
            chosen.update(*map(body.words, more))
        for column in plausible:
            alike = set(map(_pattern, body.sample(column))) <= set(map(_pattern, chosen))
            if column not in found and not alike and not vocabulary.speaks_of_choices(body.label(column)):
                raise self._doubt(column, sorted(found))
        return plausible

    def _reads_as_aside(self, column: int, labelled: list[int]) -> bool:
        body, label = self._body, self._body.label(column)
        if not body.sample(column):
            return True
        if vocabulary.speaks_of_choices(label) or len(labelled) == 1:
            return vocabulary.is_aside_header(label)
        identifier = vocabulary.is_identifier_header(label) and vocabulary.side_named(label) != body.other_side
        return (
            bool(body.aside(column)) or vocabulary.is_aside_header(label) or (identifier and not body.repeats(column))
        )

    def _doubt(self, column: int, sure: Sequence[int]) -> InputError:
        body, told = self._body, self._body.told
        shown = ",".join(str(c + 1 + body.table.margin) for c in sure[:12]) + ",..." * (len(sure) > 12)
        ignoring = told.advice("ignore-column", body.key(column))
        if body.key(column) == body.label(column) and body.label(column) not in self._evidence.mentioned:
            ignoring = f"--ignore-column {body.label(column)!r}"  # No other file has such a column to lose.
        return InputError(
            f"{body.place}: {body.title(column)} may or may not hold choices; if it does not, pass {ignoring}, "
            "and if it does, give all the columns of choices, best first, to --choice-columns "
            f"(the others are {shown or 'none'})"
        )

    def _blanks(self, order: list[int]) -> frozenset[str]:
        """The words such as NA that are not names."""
        body, evidence = self._body, self._evidence
        found = {word for word in body.table.words if vocabulary.is_missing(word) and word not in evidence.others}
        found = {word for word in found if any(word in body.words(column) for column in order)}
        if evidence.complete or not found:
            return frozenset(found)
        rows = [[row[c] for c in order if row[c]] for row in map(body.table.row, range(body.start, len(body.table)))]
        return frozenset(word for word in found if _pads(word, rows, body))


def _require_best_first(body: Body, order: list[int]) -> None:
    """Ask where the headers suggest another order than the one about to be read."""
    for column in order[:200]:
        if vocabulary.says_worst_first(body.label(column)):
            raise InputError(
                f"{body.place}: {body.title(column)} seems to put the worst first, and lists are read best first; "
                "turn the lists round and change that header"
            )
    unnumbered = [c for c in order[:200] if body.label(c) and not vocabulary.numbered_series(body.label(c))]
    for earlier, later in pairwise(unnumbered):
        before, after = (vocabulary.keenness(body.label(column)) for column in (earlier, later))
        if before < 0 and (after > 0 or (after == 0 and earlier == order[0])):
            raise InputError(
                f"{body.place}: {body.title(earlier)} stands before {body.label(later)!r}, but may not be the better "
                "choice; give the columns of choices, best first, to --choice-columns"
            )


def _pattern(name: str) -> str:
    """What codes such as "A" and "C", or "P1" and "P12", have in common."""
    return name if name.isdecimal() else re.sub(r"\b[A-Z](?![a-z])", "A", re.sub(r"[0-9]+", "0", name))


def _pads(word: str, rows: list[list[str]], body: Body) -> bool:
    if any(row.count(word) > 1 for row in rows) or not word.isalpha():
        return True
    followed = Counter(row.index(word) == 0 for row in rows if word in row[:-1])
    if followed and not followed[True]:
        raise InputError(
            f"{body.table.origin}: {word!r} could be a name or mark an empty cell; "
            f"name the {body.other_side} with --receivers, or make those cells blank"
        )
    return not followed


def _is_sure(body: Body, column: int) -> bool:
    label = body.label(column)
    return label.isdecimal() or vocabulary.ordinal(label) is not None


def _series(body: Body) -> dict[str, dict[int, int]]:
    """Numbered headers by their wording, each as its columns' numbers."""
    series: dict[str, dict[int, int]] = defaultdict(dict)
    for column, label in enumerate(body.labels):
        grid = vocabulary.grid_header(label)
        if parts := vocabulary.numbered_series(grid[1] if grid else label):
            series[f"{grid[0]} {parts[0]}" if grid else parts[0]][column] = parts[1]
        elif (number := vocabulary.choice_number(label)) is not None:
            series[label][column] = number
    return {
        wording: found
        for wording, found in series.items()
        if len(found) > 1 or any(_is_sure(body, c) or vocabulary.choice_number(body.label(c)) for c in found)
    }
