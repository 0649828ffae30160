"""Which columns of a row hold its list: a core that the cells or headers settle, and others that are asked about."""

from collections import defaultdict
from itertools import groupby, pairwise

from matchproof.market.wording import some
from matchproof.reading.doubts import Candidate
from matchproof.reading.guessing import has_doubles, most
from matchproof.reading.guessing.columns import Column, rows_of
from matchproof.reading.guessing.known import Known
from matchproof.reading.guessing.sheet import Sheet

Unsure = tuple[str, object] | None  # why a column is in doubt, and whether it likely holds choices


def series_in(columns: list[Column]) -> list[list[Column]]:
    """Columns whose headers differ only in a number or an ordinal, the longest series first and each in its order."""
    # "First choice" may be followed by "Choice 2 (optional)", so choices are one series unless two have one number.
    numbered = {column: column.says.numbered for column in columns if column.says.numbered}
    found, apart = defaultdict(list), has_doubles([number for c, (_, number) in numbered.items() if c.says.choice])
    for column in sorted(numbered, key=lambda column: numbered[column][1]):
        found[numbered[column][0].removesuffix("s") if apart or not column.says.choice else None].append(column)
    return sorted((each for each in found.values() if each[1:] or each[0].says.choice), key=len, reverse=True)


class ListColumns:
    """The core is a numbered series, or else the columns that name the other side or share names with one another."""

    def __init__(self, sheet: Sheet, free: list[Column], own: Known, others: Known) -> None:
        self.sheet, self.others, hers = sheet, others, sheet.part == "receivers"
        self.free = free = [c for c in free if not c.is_index and not (c.valued and c.says.about_limits)]
        unread = [c for c in free if not c.says.nothing_to_read(sheet.other_side) and not _is_stamp(c, free)]
        unread = [c for c in unread if not (c.valued and c.says.names and c.says.side == sheet.part)]
        friends = [c for c in unread if c.kind == "text" and not c.names(others) and own.has_most(c.entries(own))]
        # Failing all else, the receivers may be slots, or the lists may stand under a header such as "Description".
        unlikely = [c for c in free if c.says.aside and c.seems_lists and not c.stamped] if not (hers or unread) else []
        unlikely = [c for c in free if c.kind == "moment" and not c.says.aside] + unlikely
        self.unread = unread = [c for c in unread if c not in friends] or friends or unlikely
        naming = [c for c in free if c.names(others) and (c in unread or not c.valued)]
        # With no names to go by, any column could hold choices. Beside receivers, numbers are likelier seats.
        self.blind = not sheet.declared or not (naming or hers)
        self.naming = {*naming, *(c for c in free if c.says.choice or (c.says.choices and not c.valued))}
        # Numbers such as those of years or of stars are no places in a list.
        series = [s for s in series_in(free) if s[0].says.choice or s[0].says.starts_series]
        self.series = [s for s in series if self.naming.intersection(s) or (self.blind and s[0] in unread)]
        self.rivals = self._best_series(naming)
        self.core = self._core(self.rivals[0] if self.rivals else [])

    def _best_series(self, naming: list[Column]) -> list[list[Column]]:
        """By their cells and then their headers, the likeliest first. Numbers headed as ranks may be just that."""

        def merit(s: list[Column]) -> tuple[bool, ...]:
            plain = s[0].says.choice and not (s[0].valued and (s[0].says.priority or s[0].says.grade))
            return not s[0].says.unwanted, any(column in naming for column in s), plain

        best = [s for s in self.series if merit(s) == max(map(merit, self.series))]
        return sorted(best, key=lambda s: (s[0].valued and s[0].says.orders, not s[0].sample[1:]))

    def _core(self, series: list[Column]) -> list[Column]:
        """Unheaded columns belong to it from their longest run on, since one before that may be a present place."""
        naming = self.naming | (_alike(self.unread) if self.blind else set())
        bare = groupby(self.free, lambda c: not c.label and (c in naming or not c.sample))
        run = max((list(run) for fits, run in bare if fits), key=lambda run: len(naming.intersection(run)), default=[])
        run = run * bool(naming.intersection(run))
        run += [c for c in self.free if run and c.index > run[-1].index and not c.label and c in naming]
        if series:
            return series + run * (bool(run) and run[0].index == max(c.index for c in series) + 1)
        core = [column for column in self.free if (column.label and column in naming) or column in run]
        by_chance = len(core) == 1 and core[0].label and not (core[0].telling or core[0].says.of_choices)
        return [] if by_chance and self.sheet.part == "receivers" else core  # Seats and the like match numbered names.

    def ordered(self) -> list[Column]:
        """Best first, once each column that is not settled has been asked about."""
        sheet, rivals, core = self.sheet, self.rivals, self.core
        if rivals[1:]:
            answers = (self._answer(f"{s[0].title} and those after it", s) for s in rivals)
            core = self._core(sheet.ask("several series of columns could hold the choices", *answers))
        unsure: dict[Column, Unsure] = {}
        for column in core:  # Where the first likely holds no choices, the next is at the edge.
            likely = [c for c in core if not (found := unsure.get(c)) or found[1]]
            unsure[column] = self._in_core(column, likely if likely[1:] else core)
        order = [column for column in core if not unsure[column]]
        passed = {c for s in self.series for c in s if s in rivals or (c.valued and not core[0].valued)}
        for column in (c for c in self.free if unsure.get(c, c not in passed)):
            doubt = column.sample and (unsure.get(column) or self._beside_core(column, core))
            if doubt and self._is_wanted(column, *doubt):
                order.append(column)
            elif column.index >= len(sheet.body.labels) > 0:  # Its cells would be refused as beyond the header.
                sheet.add("ignore", [column.reference])
        for column in (column for column in order if column.says.worst_first):
            problem = f"{column.title} seems to put the worst first, and lists are read best first"
            raise sheet.error(f"{problem}; turn the lists round and change that header")
        if not self.series:
            return self._left_to_right(sorted(order, key=lambda column: column.index))
        order.sort(key=lambda c: c in core or not (core[0].says.starts_late or c.says.keenness > 0))
        if core[0].says.amount and any(a.index > b.index for a, b in pairwise(core)):
            question = f"{core[0].title} has the lowest number, and does not stand first"
            return self._one_of(question, sorted(order, key=lambda column: column.index), order)
        return order

    def _one_of(self, question: str, *ways: list[Column]) -> list[Column]:
        answers = (self._answer(f"the order is {','.join(column.key for column in way)}", way) for way in ways)
        return list(self.sheet.ask(question, *answers))

    def _answer(self, meaning: str, columns: list[Column]) -> Candidate:
        return self.sheet.answer(meaning, columns, "choice-columns", ",".join(column.key for column in columns))

    def _in_core(self, column: Column, core: list[Column]) -> Unsure:
        says = column.says
        if self.series:
            unlike = self.blind and not says.choice and column.kind not in (core[0].kind, "empty")
            return ("its cells are unlike the others'", False) if unlike else None
        if not (rest := [other for other in core if other is not column and not other.says.unwanted]):
            rivalled = self.blind and any(c.sample and c is not column for c in self.unread)
            return ("nothing speaks for it", True) if rivalled and column.label and not says.of_choices else None
        if says.unwanted:
            return "its header speaks against it", False
        if any(c.separator(self.others) or c.holds_lists for c in core):
            whole = max(core, key=lambda c: (not c.says.unwanted, c.mostly_filled, c.says.of_choices, c.kind == "text"))
            return None if column is whole else ("another column holds whole lists", self._goes_on(column, whole))
        if not says.of_choices and any(
            c.says.of_choices and c.says.keenness >= 0 and c.index > column.index for c in rest
        ):
            return "it stands before the wishes", False
        return (
            self._at_edge(column, rest)
            if column in (core[0], core[-1]) or (self.blind and _is_apart(column, rest))
            else None
        )

    def _at_edge(self, column: Column, rest: list[Column]) -> Unsure:
        """A list names nobody twice, and its columns have names in common."""
        sheet, rows, sides = self.sheet, rows_of([column, *rest]), {c.index < column.index for c in rest}
        again, slips = [cell in row for cell, *row in rows if cell in column.sample], sheet.told.options.repeats
        first = sides == {False} and not column.telling and (sheet.part == "receivers" or not (column.label or slips))
        last = sides == {True} and column.label and not (column.says.of_choices or slips)
        if first and column.sample[1:] and all(cell == str(sum(map(bool, row))) for cell, *row in rows):
            return "it gives the length of each list", False
        if (first or last) and any(again):
            slip = sum(again) == 1 < len(column.sample) and (last or sheet.part == "proposers")
            return "it names a choice again", slip
        if not self.blind or column.says.of_choices or not _is_apart(column, rest):
            return None
        between = len({c.index < column.index for c in rest if not _is_apart(c, rest)}) > 1
        tall = len(rows) > len(rest) + 1 and column.mostly_filled  # Then chance hardly keeps it apart.
        if (tall and not between) or (column.valued and (column.label or not column.could_be_ids)):
            return "it has no name in common with the others", sides == {True} and column.could_be_ids and all(
                _is_apart(c, rest) for c in rest
            )
        return None

    def _goes_on(self, column: Column, whole: Column) -> bool:
        """As "poor fits" do from "good fits"."""
        rows = [row for row in rows_of([column, whole]) if row[0]]
        fresh = most(rows, lambda row: row[0] not in row[1]) and column.names(self.others)
        return column.says.keenness < 0 or (fresh and column.index > whole.index and column.kind == whole.kind)

    def _beside_core(self, column: Column, core: list[Column]) -> Unsure:
        says, start = column.says, core[0] if core else column
        if start.says.starts_late and (column.index, column.kind) == (start.index - 1, start.kind):
            return "the first choice is missing after it", not says.unwanted
        if column in self.naming or (self.blind and not says.aside and column.shares_with_any(core)):
            return "it holds such names", says.keenness < 0 and not says.unwanted
        if column not in self.unread or (column.valued and self.sheet.part == "receivers"):
            return None
        if core and not column.label:
            return "it has no header", column.kind == "text" and most(column.sample, self.others.resembles)
        if column.valued and says.values and not self.sheet.told.options.priorities:
            return "nothing else reads its numbers", False
        free = not self.series or ((column.valued or says.of_choices) and not any(column in s for s in self.series))
        return ("no file declares the names", says.keenness < 0 and not says.unwanted) if self.blind and free else None

    def _is_wanted(self, column: Column, reason: str, likely: object) -> bool:
        sheet = self.sheet
        alone = sheet.told.alone or (column.key == column.label and not sheet.mentioned.has(column.label))
        option = f"--ignore-column {column.key!r}" if alone else sheet.told.advice("ignore-column", column.key)
        taken = Candidate("it does", True, "--choice-columns with all the columns of choices, best first")
        question = f"{column.title} may or may not hold choices, since {reason}"
        return bool(sheet.ask(question, Candidate("it does not", False, option), taken, turned=likely))

    def _left_to_right(self, order: list[Column]) -> list[Column]:
        sheet, labelled = self.sheet, [column for column in order if column.label]
        for before, after in pairwise(labelled):
            if before.says.keenness < 0 <= after.says.keenness and (after.says.keenness or before is order[0]):
                question = f"{before.title} stands before {after.label!r}, but may be worse"
                return self._one_of(question, sorted(order, key=lambda column: -column.says.keenness), order)
        if labelled[1:]:
            sheet.assume(f"the choices run from left to right, best first: {some([repr(c.label) for c in labelled])}")
        elif order[1:] and not (labelled or sheet.declared):
            sheet.assume(f"{order[0].title} to {order[-1].title} all hold choices, best first")
        return order


def _is_apart(column: Column, core: list[Column]) -> bool:
    return all(other is column or other.words.isdisjoint(column.sample) for other in core)


def _is_stamp(column: Column, columns: list[Column]) -> bool:
    """Days and slots may be the receivers, but those recur across columns, and a form's own times have seconds."""
    timed = column.kind == "moment" and column.sample[0].count(":")
    shared = timed == 1 and any(c is not column and c.words.has_most(column.sample) for c in columns)
    return column.kind == "address" or bool(timed and not shared)


def _alike(columns: list[Column]) -> set[Column]:
    """Those that say that they hold choices or share names with one another, or failing those the likeliest one."""
    filled = [column for column in columns if column.sample]
    kind = next((kind for kind in ("number", "moment") if most([c.kind for c in filled], kind.__eq__)), "text")
    found = {c for c in filled if c.kind == kind and (kind != "text" or not c.label or c.shares_with_any(columns))}
    found |= {c for c in columns if c.says.of_choices and not c.says.values}
    return found or set(sorted(filled, key=lambda column: not column.seems_lists)[:1])
