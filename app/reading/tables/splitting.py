"""A whole list in one cell, such as "A, B, C", "A;B;C;" or "['A', 'B']"."""

import re
from collections import Counter
from collections.abc import Container, Iterable, Sequence, Set
from unicodedata import category

from matchproof.reading.tables.cells import read_cell

SEPARATORS = ("\n", ";", "|", ">", ",", " ")
_WRAPPED = re.compile(r"\([^()]*\)")  # Round only some lists, they would mark a tie.
_MOST_PIECES_IN_A_NAME = 8
_OPENING, _CLOSING = ("Ps", "Pi"), ("Pe", "Pf")  # Unicode's categories of brackets and quotes


def split_all(cells: Iterable[str], separator: str, names: Set[str]) -> list[list[str]]:
    """For lists of known names, which may hold the separator, or all stand in brackets or quotes of some kind."""
    whole, cells = {name for name in names if separator in name}, list(cells)
    if all(_WRAPPED.fullmatch(cell) for cell in cells) and any(separator in cell for cell in cells):
        cells = [cell[1:-1] for cell in cells]
    lists = [pieces_of(cell, separator, whole) for cell in cells]
    # Brackets round only some names may mean something, such as a choice that was withdrawn.
    if not all(category(p[0]) in _OPENING and category(p[-1]) in _CLOSING for row in lists for p in row):
        return lists
    return [[piece[1:-1] if piece not in names and piece[1:-1] in names else piece for piece in row] for row in lists]


def marks_in(cells: Sequence[str]) -> list[str]:
    """All that could separate names here: the usual marks, any other sign, and last a space."""
    text = "".join(cells) + "," * any(cell.startswith("[") for cell in cells)
    signs = set(re.findall(r"[^\w\s'\".-]|_", text)).difference(SEPARATORS)
    marks = [*SEPARATORS[:-1], *sorted(sign for sign in signs if category(sign) not in _OPENING + _CLOSING), " "]
    return [each for mark in marks if mark in text for each in (_longer_mark(mark, cells), mark) if each]


def _longer_mark(mark: str, cells: Sequence[str]) -> str | None:
    """What stands between the names if the mark is only part of it, as in "A->B" and "A then B".

    It stands in most lists, never begins or ends a list, and is not written as the names are.
    """
    if mark != " ":
        runs = {run for cell in cells for run in re.findall(r"[^\w\s'\"()\[\]]+", cell) if mark in run}
        rest = (run := min(runs, default="")).replace(mark, "")
        edges = {cell[end] for cell in cells for end in (0, -1) if cell}
        return run if len(runs) == 1 and rest and mark != "," and edges.isdisjoint(rest) else None
    rows = [words for words in map(str.split, cells) if words]
    ends = {words[end] for words in rows for end in (0, -1)}
    uses = Counter(word for words in rows for word in words if word not in ends)
    for word, count in uses.most_common(1):
        unlike = not any(map(str.isalnum, word)) or (word.islower() and not any(map(str.islower, ends)))
        holding = [word in words for words in rows if words[2:]]
        if 2 * sum(holding) > len(holding) and (unlike or count > len(rows)):
            return f" {word} "
    return None


def pieces_of(cell: str, separator: str, whole: Container[str] = ()) -> list[str]:
    """The names in the cell. Those in `whole` stay in one piece though they hold the separator."""
    if cell in whole:
        return [cell]
    bracketed = cell.startswith("[") and cell.endswith("]")
    text = cell[1:-1] if bracketed else cell
    parts, names, first = text.split(separator), [], 0
    while first < len(parts):
        ends = range(min(first + _MOST_PIECES_IN_A_NAME, len(parts)), first + 1, -1) if whole else ()
        end = next((end for end in ends if _name(separator.join(parts[first:end]), bracketed) in whole), first + 1)
        names.append(_name(separator.join(parts[first:end]), bracketed))
        first = end
    return [name for name in names if name]


def _name(part: str, bracketed: bool) -> str:
    text = part.strip()
    quoted = len(text) > 1 and text[0] == text[-1] and text[0] in ("'\"" if bracketed else '"')
    return read_cell(text[1:-1] if quoted else text)


def pieces_in(cell: str) -> list[str]:
    """The names in the cell, if it is a list."""
    return pieces_of(cell, next((mark for mark in SEPARATORS if mark in cell), ","))
