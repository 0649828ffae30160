"""The keys of `order`: from cells to each entry's level in its owner's list."""

import json
from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass

import numpy as np

from matchproof.market.errors import InputError
from matchproof.market.lists import Ints
from matchproof.market.names import folded, suggestion
from matchproof.market.wording import SHOWN
from matchproof.reading.names import evenly_spaced
from matchproof.reading.preferences import mentioned
from matchproof.reading.stated import Block
from matchproof.reading.stated.body import Body, Names

UNACCEPTABLE = -1


@dataclass(frozen=True, eq=False)
class Levels:
    """Lower is better. `zeros` and `blanks` count the entries that are unacceptable for that reason."""

    of: Ints
    zeros: int = 0
    blanks: int = 0


def levels_of(body: Body, key: Block, cells: Names, place_of: Callable[[int], str], first: bool) -> Levels:
    """Only in the first key does a blank mean unacceptable, unless the key says what it means."""
    codes, best = cells.distinct(), key["best"]
    last = [code for code in codes if cells.words[code] in key.get("last", ())]
    unwanted = [code for code in codes if cells.words[code] in key.get("unacceptable", ())]
    codes = [code for code in codes if code not in last and code not in unwanted]
    words = [cells.words[code] for code in codes]
    if isinstance(best, list):
        classes = {folded(word): place for place, tier in enumerate(best) for word in mentioned([tier])}
        values = {word: classes.get(folded(word)) for word in words}
    else:
        values = body.numbers(words)  # type: ignore[assignment]
    if strays := [code for code, word in zip(codes, words, strict=True) if values[word] is None]:
        entry = int(np.isin(cells.codes, strays).argmax())
        place, word = place_of(entry), cells.words[cells.codes[entry]]
        if isinstance(best, list):
            raise InputError(f"{place}: {word!r} is not among the words of 'best'{suggestion(word, mentioned(best))}")
        advice = "mend it, or leave the cell blank to mean unacceptable"
        raise InputError(f"{place}: {word!r} is not a number; {words_advice(words) if strays == codes else advice}")
    ordered = sorted({value for value in values.values() if value is not None}, reverse=best == "highest")
    refused = key.get("zero") == "unacceptable" and not isinstance(best, list)
    places = {value: UNACCEPTABLE if refused and value <= 0 else place for place, value in enumerate(ordered)}
    blank = key.get("blank", "unacceptable" if first else None)
    level_of = np.full(len(cells.words), len(ordered) + 1 if blank == "last" else UNACCEPTABLE, np.int32)
    level_of[last], level_of[unwanted] = len(ordered), UNACCEPTABLE
    level_of[codes] = [places[value] for word in words if (value := values[word]) is not None]
    levels, empty = level_of[cells.codes], cells.codes == 0
    if blank is None and empty.any():
        raise InputError(f'{place_of(int(empty.argmax()))}: the number is missing; give it, or say blank = "last"')
    lost = levels == UNACCEPTABLE
    zeros = int(np.count_nonzero(lost & ~empty & ~np.isin(cells.codes, unwanted))) if refused else 0
    return Levels(levels, zeros, int(np.count_nonzero(lost & empty)))


def words_advice(words: Iterable[str]) -> str:
    listed = json.dumps(sorted(words)[:SHOWN], ensure_ascii=False)
    return (
        f"to rank by words, save the reading with convert --save-reading, and in its 'order' put best = {listed} "
        "with the words in order, best first; move any that means unacceptable to unacceptable = [...] beside it"
    )


def looked_up(body: Body, key: Block, owners: Names, entries: Names) -> Levels:
    """A key from another table, which has a row for each who is ranked, or with `owner` for each entry."""
    if "choices" in key:
        return _beside_choices(body, key, owners, entries)
    found = rows_for(body, key, column := body.find(key["column"]), owners, entries)
    cells = body.used(column)[found]
    return levels_of(body, key, cells, lambda k: f"{body.place_of(int(found[k]))}, {body.title(column)}", False)


def _beside_choices(body: Body, key: Block, owners: Names, entries: Names) -> Levels:
    """From a row for each who is ranked, with a number beside each of the choices in it."""
    choices = body.find_all(key["choices"])
    ranked, spots = body.names(body.find_all(key["who"]), blanks=False), dict[str, tuple[int, int]]()
    words = [key.get("spellings", {}).get(word, word) for word in body.table.words]
    names = zip(*(_paired(ranked, Names(body.used(column).codes, words)).texts() for column in choices), strict=True)
    for row, pairs in list(enumerate(names))[:: -1 if key.get("repeated") == "keep-last" else 1]:
        for place, pair in enumerate(pairs):
            spots.setdefault(evenly_spaced(pair), (row, place))
    wanted = list(map(evenly_spaced, _paired(entries, owners).texts()))
    for pair in (pair for pair in wanted if pair not in spots):
        raise InputError(f"{body.table.origin}: no row has {pair!r} among its 'choices'{suggestion(pair, spots)}")
    rows, places = np.array([spots[pair] for pair in wanted], np.intp).reshape(-1, 2).T
    return levels_beside(body, key, choices, rows, places)


def levels_beside(body: Body, key: Block, choices: list[int], rows: Ints, places: Ints) -> Levels:
    """Of the entries in these rows, at these places of `choices`, by the cells at the same places of `across`."""
    if len(across := body.find_all(key["across"])) != len(choices):
        raise InputError(f"{body.place}: 'choices' has {len(choices)} columns, and 'across' has {len(across)}")
    cells = Names(np.stack([body.used(column).codes for column in across])[places, rows], body.table.words)
    return levels_of(body, key, cells, lambda k: f"{body.place_of(rows[k])}, {body.title(across[places[k]])}", False)


def rows_for(body: Body, key: Block, column: int, owners: Names, entries: Names) -> Ints:
    """The row that holds each entry's cell of the column."""
    ranked, cells = body.names(body.find_all(key["who"]), blanks=False), body.used(column)
    wanted = entries
    if "owner" in key:
        ranked, wanted = _paired(ranked, body.names(body.find_all(key["owner"]))), _paired(entries, owners)
    rows: dict[str, int] = {}
    texts = cells.texts()
    for row, name in enumerate(map(evenly_spaced, ranked.texts())):
        if key.get("repeated") == "keep-last":
            rows[name] = row
        if name and texts[rows.setdefault(name, row)] != texts[row] and "repeated" not in key:
            raise InputError(
                f"{body.place_of(row)}: {name!r} has another {body.label(column) or 'number'} in an earlier row"
            )
    row_of = np.zeros(len(wanted.words), np.int64)
    for code in wanted.distinct():
        if (name := evenly_spaced(wanted.words[code])) not in rows:
            raise InputError(
                f"{body.table.origin}: {name!r} has no row, and so nothing in {body.title(column)}"
                + suggestion(name, rows)
            )
        row_of[code] = rows[name]
    return np.asarray(row_of[wanted.codes])


def _paired(ranked: Names, owners: Names) -> Names:
    words = [m and w and f"{m} at {w}" for m, w in zip(ranked.texts(), owners.texts(), strict=True)]
    return Names(np.arange(len(words)) + 1, ["", *words])


def combined(keys: Sequence[Levels]) -> Ints:
    """Later keys break the ties of earlier ones."""
    levels = keys[0].of
    for key in keys[1:]:
        joint = levels.astype(np.int64) << 32 | key.of.astype(np.int64) & 0xFFFFFFFF
        levels = np.where((levels < 0) | (key.of < 0), UNACCEPTABLE, np.unique(joint, return_inverse=True)[1])
    return levels
