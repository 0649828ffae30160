"""Telling words on a scale, such as "keen" and "busy", from the names in a list."""

from collections import Counter
from collections.abc import Iterable

from matchproof.reading import cell_words
from matchproof.reading.guessing import SAMPLE, most
from matchproof.reading.guessing.columns import Column
from matchproof.reading.guessing.sheet import Sheet


def rated(sheet: Sheet, columns: list[Column]) -> list[Column]:
    """Those among `columns` that hold ratings. A list names nobody twice, whether it runs across or down."""
    if sheet.stated("choice-columns") and sheet.told.peek("layout") != "matrix":
        return []
    texts = [c for c in columns[:SAMPLE] if c.kind == "text" and not (c.says.choice or c.says.choices)]
    shared = _doubled(word for column in texts for word in column.sample)
    found = [column for column in texts if not shared.isdisjoint(column.sample)]
    words = {word for column in found for word in column.sample}
    plainly = all(map(cell_words.is_rating, words)) and not any(column.says.of_choices for column in found)
    return found if plainly or _are_no_lists([column.cells[:SAMPLE].texts() for column in found], words) else []


def _are_no_lists(columns: list[list[str]], words: set[str]) -> bool:
    """Lists too double a word if it pads the short ones, or if one column beside them names a choice again."""
    rows = list(zip(*columns, strict=True))
    across = [_doubled(row) & words for row in rows]
    if not most(across, bool) or 2 * len(set().union(*across) & set().union(*map(_doubled, columns))) < len(words):
        return False
    return all(any(_doubled(row[:k] + row[k + 1 :]) & words for row in rows) for k in range(len(columns)))


def _doubled(words: Iterable[str]) -> set[str]:
    return {word for word, times in Counter(words).items() if times > 1}
