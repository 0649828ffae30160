"""Turning one side's named lists into numbers, breaking ties and dropping repeats only when told to."""

import random
from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import replace
from functools import cache
from itertools import chain, groupby
from typing import Any

import numpy as np

from matchproof.market import limits
from matchproof.market.errors import InputError, located
from matchproof.market.formats.schemas import kind_of
from matchproof.market.lists import BLOCK_ENTRIES, Lists
from matchproof.market.names import Side
from matchproof.market.progress import announce
from matchproof.market.tiers import TiedLists, flattened
from matchproof.reading.doubts import Candidate, MendableError
from matchproof.reading.options import ReadOptions
from matchproof.reading.sections import CodedLists, Section

_TIE = (list, tuple)
_RULES = {
    "order": "ties are broken by the order of the file",
    "single": "ties are broken by one lottery for each side",
    "multiple": "ties are broken by a lottery for each list",
}


def entries_of(value: object) -> Sequence[Any]:
    if isinstance(value, np.ndarray) and value.ndim == 1:
        return [entry for entry in value.tolist() if entry is not None or not np.ma.isMaskedArray(value)]
    if value is None or isinstance(value, list | tuple | range):
        return value or []
    advice = f"; put it in square brackets, as [{value:.60}]" if isinstance(value, str) else ""
    raise InputError(f"a list of names is needed, not {kind_of(value)}{advice}")


def mentioned(entries: Sequence[Any]) -> Iterator[Any]:
    """Everyone in a list, tied or not."""
    return chain.from_iterable(entry if isinstance(entry, _TIE) else (entry,) for entry in entries)


def named_lists(section: Section, others: Side, options: ReadOptions) -> Lists:
    """The lists of a section that maps names to lists."""
    announce(f"reading {section.origin}")
    lists = None if options.repeats else _all_at_once(section.data, others)
    if lists is None:
        lists = _entry_by_entry(section, others, options)
    if repeat := lists.first_repeat():
        owner = list(section.data)[repeat[0]]
        problem = f"{owner!r} lists {others[repeat[1]]!r} twice"
        if 2 * len(np.unique(lists.owners().astype(np.int64) * len(others) + lists.items)) < len(lists.items):
            advice = (
                "most entries are repeats, so check that these are the lists; if they are, pass --repeats keep-first"
            )
            raise InputError(f"{section.place_of(owner)}: {problem}; {advice}")
        raise MendableError(
            section.place_of(owner),
            problem,
            "remove one, or pass --repeats keep-first",
            [Candidate("the first mention counts", (None, "repeats", "keep-first"), "--repeats keep-first")],
        )
    return lists


def tied_lists(section: Section, others: Side, options: ReadOptions) -> TiedLists:
    """The lists with each tie in the order given."""
    if isinstance(section.data, CodedLists):
        return TiedLists.of(named_lists(section, others, options))
    if not options.repeats and (plain := _all_at_once(section.data, others)) and not plain.first_repeat():
        return TiedLists.of(plain)
    rows = []
    for owner, value in section.data.items():
        with located(section.place_of(owner)):
            rows.append(_first_mentions(entries_of(value), others, options) if options.repeats else entries_of(value))
    flat, tied = flattened(rows)
    data = dict(zip(section.data, flat, strict=True))
    return TiedLists.of(named_lists(replace(section, data=data), others, options), tied)


def _first_mentions(entries: Sequence[Any], others: Side, options: ReadOptions) -> list[Any]:
    groups = [entry if isinstance(entry, _TIE) else (entry,) for entry in entries]
    first: dict[int, int] = {}
    for tier, group in enumerate(groups):
        for number in others.numbers(group):
            first.setdefault(number, tier)
    if len(first) < sum(map(len, groups)):
        options.heeded.add("repeats")
    return [others.named(group) for _, group in groupby(first, first.__getitem__)]


def _all_at_once(data: Mapping[Any, Any], others: Side) -> Lists | None:
    """The lists, if they hold no tie and every entry is exactly a name."""
    if isinstance(data, CodedLists):
        codes, numbers = data.codes(), np.zeros(len(data.words), np.int32)
        found = others.exact_numbers([data.words[code] for code in codes])
        if found is None:
            return None
        numbers[codes] = found
        return Lists(data.lists.starts, numbers[data.lists.items])
    rows = list(data.values())
    return others.exact_lists(rows) if set(map(type, rows)) <= {list, tuple} else None


def _entry_by_entry(section: Section, others: Side, options: ReadOptions) -> Lists:
    rows: list[list[int]] = []
    lottery = _lottery(others, options)
    for owner, value in section.data.items():
        try:
            row = _without_ties(entries_of(value), others, lottery, options)
        except InputError as error:
            raise error.at(section.place_of(owner)) from None
        rows.append(list(dict.fromkeys(row)) if options.repeats else row)
        if len(rows[-1]) < len(row):
            options.heeded.add("repeats")
    return Lists.of(rows)


def _lottery(others: Side, options: ReadOptions) -> Callable[[int], float]:
    """A participant's number in a tie: constant, drawn once for all lists, or drawn afresh for each."""
    # Only random() is promised to give the same stream in every Python version.
    draws = random.Random(f"{options.seed} {others.role}")
    tickets = cache(lambda: [draws.random() for _ in range(len(others))])
    if options.break_ties == "single":
        return lambda other: tickets()[other]
    return lambda _: draws.random() if options.break_ties == "multiple" else 0.0


def _without_ties(
    entries: Sequence[Any], others: Side, lottery: Callable[[int], float], options: ReadOptions
) -> list[int]:
    row: list[int] = []
    for entry in entries:
        if not isinstance(entry, _TIE):
            row.append(others.number(entry))
            continue
        tier = others.numbers(entry)
        if len(set(tier)) > 1:
            if not options.break_ties:
                first, second = others.named(dict.fromkeys(tier))[:2]
                advice = "pass --break-ties order, single or multiple, or see audit"
                rules = [
                    Candidate(text, (None, "break_ties", rule), f"--break-ties {rule}") for rule, text in _RULES.items()
                ]
                raise MendableError("", f"{first!r} and {second!r} are tied", advice, rules)
            options.heeded.update(["break-ties"] if options.break_ties == "order" else ["break-ties", "seed"])
        row += sorted(tier, key=lottery)
    return row


def array_lists(section: Section) -> Lists:
    """The lists of a matrix with a row a participant, padded on the right with -1."""
    array = section.data
    with located(section.origin):
        if array.ndim != 2 or array.dtype.kind not in "iu":
            raise InputError(f"lists need a 2-D array of whole numbers, not {array.ndim}-D of {array.dtype}")
        limits.require_within(array.size, limits.ENTRIES, "list entries")
        items, least, most = np.empty(array.shape, np.int32), 0, 0
        for first in range(0, len(array), step := max(1, BLOCK_ENTRIES // max(array.shape[1], 1))):
            block = items[first : first + step] = array[first : first + step]
            least, most = min(least, block.min(initial=0)), max(most, block.max(initial=0))
        if least < -1 or most >= limits.PARTICIPANTS:
            raise InputError(f"{least if least < -1 else most} is not a participant's number")
        if least >= 0:
            return Lists.from_lengths(np.full(len(array), array.shape[1]), items.ravel())
        listed = array >= 0
        if (gaps := (listed[:, 1:] > listed[:, :-1]).any(axis=1)).any():
            raise InputError(f"row {gaps.argmax()} goes on after a -1, which may only pad its end")
        return Lists.from_lengths(listed.sum(axis=1), array[listed])
