"""What one column's header says of it. Each question is put to the vocabulary once, and only if it comes up."""

import re
from collections.abc import Callable
from functools import cached_property
from typing import TypeVar

from matchproof.reading import cell_words, vocabulary

Answer = TypeVar("Answer")


def _asked(test: Callable[[str], Answer]) -> "cached_property[Answer]":
    return cached_property(lambda heading: test(heading.text))


class Heading:
    def __init__(self, text: str) -> None:
        self.text = text

    role = _asked(vocabulary.heads_a_column)
    aside = _asked(vocabulary.is_aside_header)
    total = _asked(cell_words.is_total)

    side = _asked(vocabulary.side_named)
    names = _asked(vocabulary.is_name_header)
    name_part = _asked(vocabulary.is_name_part)
    identifier = _asked(vocabulary.is_identifier_header)
    serial = _asked(vocabulary.is_serial_header)
    index = _asked(vocabulary.is_index_header)
    overseer = _asked(vocabulary.names_an_overseer)

    numbered = _asked(vocabulary.numbered)
    ordinal = _asked(vocabulary.ordinal)
    choice = _asked(vocabulary.heads_a_choice)
    choices = _asked(vocabulary.is_choices_header)
    choice_word = _asked(vocabulary.is_choice_word)
    of_choices = _asked(vocabulary.speaks_of_choices)
    a_list = _asked(vocabulary.is_list_header)
    keenness = _asked(vocabulary.keenness)
    worst_first = _asked(vocabulary.says_worst_first)
    unwanted = _asked(vocabulary.is_unwanted_header)

    values = _asked(vocabulary.values_named)
    grade = _asked(vocabulary.grade_named)
    orders = _asked(vocabulary.orders_something)
    counts = _asked(vocabulary.counts_something)
    priority = _asked(vocabulary.is_priority)
    lottery = _asked(vocabulary.is_lottery)

    seats = _asked(vocabulary.is_capacity_header)
    of_seats = _asked(vocabulary.mentions_seats)
    maybe_seats = _asked(vocabulary.may_count_seats)
    limit = _asked(vocabulary.is_limit_label)
    shared_limit = _asked(vocabulary.is_shared_limit_header)
    unmodelled = _asked(vocabulary.is_unmodelled)

    result = _asked(vocabulary.is_result_header)
    other_tie = _asked(vocabulary.is_other_tie)

    @property
    def heads_choices(self) -> bool:
        return self.choice or self.choices

    @property
    def about_limits(self) -> bool:
        return (self.of_seats or self.limit) and not self.choice

    @property
    def split(self) -> bool:
        """As is "quota 2", which may hold some of the seats."""
        return self.of_seats and bool(self.numbered)

    @property
    def amount(self) -> bool:
        """As is "2 points", where "2. Wahl" and "school 2" are places."""
        return bool(re.match(r"\d+ ", self.text)) and not self.choice

    @property
    def starts_series(self) -> bool:
        """With a number that could be a list's first place, or its second after a column such as "main"."""
        return bool(self.numbered and self.numbered[1] <= 2)

    @property
    def starts_late(self) -> bool:
        """As does a series from "choice 2" or "backup 1"."""
        return self.keenness < 0 or bool(self.numbered and self.numbered[1] > 1)

    def who(self, but_not: str | None = None) -> bool:
        """Whether it says who or which each row is, and is not about the side `but_not`."""
        return vocabulary.heads_names(self.text, but_not)

    def nothing_to_read(self, but_not: str | None = None) -> bool:
        """Whether it announces a remark, or one more name or id of whoever has the row."""
        return vocabulary.explains(self.text, but_not)
