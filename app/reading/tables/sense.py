"""Testing what a reading gave for the signs that the reading is wrong."""

from itertools import islice

from matchproof.market.errors import SHARED_LIMITS, InputError
from matchproof.reading import vocabulary
from matchproof.reading.options import Told
from matchproof.reading.tables.applying import Applied
from matchproof.reading.tables.guessing.evidence import Evidence, Roster
from matchproof.reading.tables.reading import IGNORED, Reading
from matchproof.reading.tables.splitting import pieces_of

_SAMPLE = 2000


class NonsenseError(InputError):
    """The reading is wrong, so another delimiter is worth trying."""


def require_sense(applied: Applied, told: Told, evidence: Evidence) -> None:
    reading, lists = applied.reading, applied.main
    if not applied.listed:
        advice = "name the columns of choices with --choice-columns"
        if applied.zeros:
            advice = "a score of 0 or less means unacceptable unless you pass --keep-zero-scores"
        elif "capacities" in applied.sections:
            advice = "a table of capacities alone goes with --capacities"
        elif told.part == "receivers" or evidence.complete:
            advice = "no column names anyone of the other side"
        raise NonsenseError(f"{lists.origin}: every list is empty as read; {advice}")
    unknown = sorted(name for name in applied.listed - evidence.others.names if name not in evidence.others)[:_SAMPLE]
    owners = list(islice(lists.data, _SAMPLE))
    for name in [*unknown, *owners]:
        place = vocabulary.ordinal(name) and not name.isalpha()
        if (place or vocabulary.is_choices_header(name)) and name not in evidence.others:
            raise NonsenseError(
                f"{lists.origin}: {name!r} would be a participant, so the table is misread; see --layout and --header"
            )
    if evidence.complete:
        return
    if reading.layout == "choices" and not told.peek("choice-columns"):
        for name in unknown:
            if vocabulary.is_moment(name) and ":" in name and not any(map(vocabulary.choice_number, reading.labels())):
                raise NonsenseError(f"{lists.origin}: the time {name!r} would be a participant; see --choice-columns")
        headed_by_names = any(reading.labels()) and not any(map(_heads_choices, reading.labels()))
        if headed_by_names and unknown and all(map(vocabulary.is_rating, unknown)):
            raise NonsenseError(
                f"{lists.origin}: {unknown[0]!r} would be a participant, but looks like a rating; write ratings as "
                "numbers under a header of names, and pass --values scores. If it is a name, pass --choice-columns"
            )
    if not told.peek("separator"):
        _require_single_names(applied, unknown, owners, told)


def _heads_choices(label: str) -> bool:
    return vocabulary.speaks_of_choices(label) or vocabulary.choice_number(label) is not None


def _require_single_names(applied: Applied, unknown: list[str], owners: list[str], told: Told) -> None:
    for mark in ",;|\t>=":
        for name in (name for name in unknown if mark in name):
            pieces = pieces_of(name, mark)
            if len(pieces) > 1 and any(piece in applied.listed for piece in pieces):
                raise NonsenseError(
                    f"{applied.main.origin}: {name!r:.60} would be one participant, but looks like several; give each "
                    f"a cell of its own, or pass {told.advice('separator', 'none')} if it is one name"
                )
        holding = [name for name in owners if mark in name and pieces_of(name, mark)]
        glued = [name for name in holding if pieces_of(name, mark)[-1] in applied.listed]
        tight = mark in ",;\t" and len(holding) == len(owners) and not any(f"{mark} " in name for name in holding)
        if (glued or tight) and not told.peek("delimiter"):
            raise NonsenseError(
                f"{applied.main.origin}: {(glued or holding)[0]!r:.60} would be a participant, but looks like several "
                "cells; name the mark between cells with --delimiter"
            )


def require_every_row_counts(reading: Reading, told: Told) -> None:
    """Refuse to leave out, unasked, a column that marks rows as withdrawn or the like, since those rows are read."""
    table, labels = reading.table, reading.labels()
    entries = reading.having("choice", "list", "whom", "value", "partner", "capacity")
    for column in reading.having("unused"):
        if reading.columns[column].detail == IGNORED:
            continue
        marks = {word for word in table.words_in(column, reading.start) if vocabulary.voids_row(labels[column], word)}
        for row in map(table.row, range(reading.start, len(table)) if marks else ()):
            if row[column] in marks and any(row[c] and row[c] not in reading.blanks for c in entries):
                key = labels[column] or str(column + 1 + table.margin)
                raise InputError(
                    f"{row.place}: {row[column]!r} in the column {key!r} suggests that this row should not count; "
                    f"remove such rows, or pass {told.advice('ignore-column', key)} to count them all"
                )


def require_some_overlap(proposers: Applied, receivers: Applied, linked: bool = False) -> None:
    """Refuse receivers none of whom is listed. `linked` means that a third table names both them and the listed."""
    names = receivers.main.data
    if not names or Roster(names).share_of(proposers.listed):
        return
    label = receivers.reading.labels()[receivers.reading.having("name")[0]]
    if linked or vocabulary.names_an_overseer(label):
        raise InputError(
            f"{receivers.main.origin}: its rows, such as {next(iter(names))!r}, are not those whom "
            f"{proposers.main.origin} lists, such as {min(proposers.listed)!r}, but seem to stand over them; "
            + SHARED_LIMITS
        )
