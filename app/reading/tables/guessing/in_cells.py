"""Telling whether a column's cells are whole lists, and what separates their names."""

from collections import defaultdict
from collections.abc import Iterable

from matchproof.market.errors import InputError
from matchproof.reading import vocabulary
from matchproof.reading.options import MARKS, mark_named
from matchproof.reading.tables.guessing.body import Body
from matchproof.reading.tables.guessing.evidence import Evidence, Roster
from matchproof.reading.tables.splitting import SEPARATORS, pieces_of


def whole_names(known: Roster, separators: Iterable[str]) -> frozenset[str]:
    return frozenset(name for separator in set(separators) for name in known.names if separator in name)


def _cells(body: Body, column: int) -> list[str]:
    """The distinct cells as typed, since "1,0" may be two names and not the number 1."""
    codes = dict.fromkeys(body.table.column(column, body.start).tolist())
    cells = (body.table.typed.get(code, body.table.words[code]) for code in codes)
    return [cell for cell in cells if cell and not vocabulary.is_missing(cell)]


def best_separator(body: Body, column: int, known: Roster) -> str | None:
    """The separator under which cells that are no names fall apart into names, for the most part."""
    cells = [cell for cell in _cells(body, column) if cell not in known][:200]
    shares = {}
    for mark in SEPARATORS:
        if any(mark in cell or (mark == "," and cell.startswith("[")) for cell in cells):
            whole = whole_names(known, [mark])
            pieces = [piece for cell in cells for piece in pieces_of(cell, mark, whole)]
            shares[mark] = sum(piece in known for piece in pieces) / max(len(pieces), 1)
    best = max(shares, key=shares.__getitem__, default=None)
    return best if best and shares[best] > 0.5 else None


def separator_of(body: Body, column: int, evidence: Evidence, only: bool) -> str | None:
    """The separator, if the cells are lists. `only` means that no other column holds choices."""
    if stated := body.told.take("separator"):
        return None if stated == "none" else mark_named(stated)
    if (found := best_separator(body, column, evidence.others)) or evidence.complete:
        return found
    cells = [cell for cell in _cells(body, column) if cell not in evidence.others]
    label = body.label(column)
    mark = next((mark for mark in SEPARATORS if any(mark in cell for cell in cells)), None)
    if mark is None or vocabulary.ordinal(label):
        return "," if any(cell.startswith("[") for cell in cells) else None
    lists = [pieces_of(cell, mark) for cell in cells[:200]]
    places = defaultdict(set)
    for pieces in lists:
        for place, piece in enumerate(pieces):
            places[piece].add(place)
    # In lists the same name stands at different places, as the words of "Project 1" and "Paris, Texas" do not.
    shuffled = 2 * sum(len(found) > 1 for found in places.values()) >= len(places)
    announced = vocabulary.is_list_header(label) or body.table.delimiter == ":"
    if shuffled or (announced and mark != " "):
        return mark
    if only and (announced or mark != " " or any(len(found) > 1 for found in places.values())):
        example = next(cell for cell in cells if mark in cell)
        word = next((word for word, known in MARKS.items() if known == mark), mark)
        raise InputError(
            f"{body.place}: {example!r:.60} in {body.title(column)} could be one name or a list; "
            f"pass {body.told.advice('separator', word)} if it is a list, or {body.told.advice('separator', 'none')}"
        )
    return None
