"""From sections to a validated market."""

from collections import Counter
from collections.abc import Callable, Iterable, Mapping
from dataclasses import replace

import numpy as np

from matchproof.market.errors import InputError, located, notify
from matchproof.market.formats.schemas import kind_of
from matchproof.market.lists import Ints, Lists
from matchproof.market.model import NOBODY, Market, Priorities, TieBreaking
from matchproof.market.names import Side, as_name, suggestion
from matchproof.market.tiers import TiedLists, Ties
from matchproof.market.wording import some
from matchproof.reading.lotteries import published_lottery
from matchproof.reading.names import ForgivingSide, evenly_spaced, near_twins
from matchproof.reading.options import TIE_RULES, ReadOptions
from matchproof.reading.preferences import (
    array_lists,
    entries_of,
    mentioned,
    named_lists,
    tied_lists,
)
from matchproof.reading.priorities import priority_lists
from matchproof.reading.sections import CodedLists, Section, Sections, WholeDecimal

_LARGEST_CAPACITY = 10**18


def build_market(sections: Sections, options: ReadOptions, source: str | None, keep_ties: bool = False) -> Market:
    """The market without its matching. With `keep_ties`, ties that the options do not break are no error."""
    given: dict[str, TiedLists] = {}
    numbers = sections.get("lottery")

    def lists_of(section: Section, others: Side) -> Lists:
        side = "receivers" if others.role == "proposer" else "proposers"
        if (numbers and side == "receivers") or (keep_ties and not options.break_ties):
            given[side] = tied_lists(section, others, options)
            return given[side].lists
        lists = named_lists(section, others, options)
        if "break-ties" in options.heeded:
            given[side] = tied_lists(section, others, options)
        return lists

    market = _market(sections, options, source, lists_of)
    if not numbers and not any(lists.has_ties for lists in given.values()):
        return market
    his, answers = given.get("proposers") or TiedLists.of(market.proposer_lists), market.receiver_lists
    hers = given.get("receivers") or (None if answers is None else TiedLists.of(answers))
    lottery = published_lottery(numbers, market) if numbers else None
    if lottery and hers:
        market = market.rearranged(market.proposer_lists, hers.broken_by(lottery.places))
    return market.with_ties(Ties(his, hers, lottery, "break-ties" in options.heeded))


def _market(
    sections: Sections, options: ReadOptions, source: str | None, lists_of: Callable[[Section, Side], Lists]
) -> Market:
    sections = _with_capacities_apart(sections)
    given, answers = sections["proposers"], sections.get("receivers")
    names, nouns = _names_in(given, bare=False), _nouns(sections)
    with located(given.origin):
        proposers = ForgivingSide("proposer", names, nouns[0])
    numbered = array_lists(given) if isinstance(given.data, np.ndarray) else None
    names = (
        _names_in(answers, bare=True) if answers else _receivers_mentioned(given, numbered, sections.get("capacities"))
    )
    with located((answers or given).origin):
        receivers = ForgivingSide("receiver", names, nouns[1])
    lists = lists_of(given, receivers) if numbered is None else numbered
    true_lists, priorities = None, _priorities(sections.get("priorities"))
    if answers and isinstance(answers.data, Mapping | np.ndarray):
        if options.priorities:
            raise InputError(f"{answers.origin}: the receivers have lists of their own, so --priorities does not apply")
        true_lists = array_lists(answers) if isinstance(answers.data, np.ndarray) else lists_of(answers, proposers)
    capacities = _capacities(sections.get("capacities"), receivers)
    ties = _tie_breaking(sections.get("tie_breaking"), options)
    with located(source):
        market = Market(proposers, receivers, lists, true_lists, capacities, None, ties, source, priorities)
    if true_lists is None and "lottery" in sections and not options.priorities:
        options = replace(options, priorities="tied")
    if not options.priorities:
        return market
    supplied, priorities = priority_lists(lists, proposers, receivers, options, sections.get("grades"))
    true_lists = supplied if isinstance(supplied, Lists) else lists_of(supplied, proposers)
    return replace(market, receiver_lists=true_lists, priorities=priorities)


def _nouns(sections: Sections) -> tuple[str | None, str | None]:
    his = sections["proposers"].noun
    hers = next(
        (sections[key].noun for key in ("receivers", "capacities", "noun") if key in sections and sections[key].noun),
        None,
    )
    return (None, None) if his == hers or his == "receiver" or hers == "proposer" else (his, hers)


def _with_capacities_apart(sections: Sections) -> Sections:
    """algmatch keeps a hospital's capacity beside her list, as {"capacity": 2, "preferences": [...]}."""
    answers = sections.get("receivers")
    if not answers or not isinstance(answers.data, Mapping) or isinstance(answers.data, CodedLists):
        return sections
    records = {name: value for name, value in answers.data.items() if isinstance(value, Mapping)}
    if not records:
        return sections
    for name, record in records.items():
        if set(record) != {"capacity", "preferences"}:
            raise InputError(f"{answers.place_of(name)}: give a list, or exactly 'capacity' and 'preferences'")
    if "capacities" in sections:
        raise InputError(f"{answers.origin}: capacities are given both here and in {sections['capacities'].origin}")
    return {
        **sections,
        "receivers": replace(answers, data={**answers.data, **{n: r["preferences"] for n, r in records.items()}}),
        "capacities": replace(answers, data={name: record["capacity"] for name, record in records.items()}),
    }


def _names_in(section: Section, bare: bool) -> Iterable[object]:
    """Those who have a list. With `bare`, a plain list of names will do."""
    if isinstance(section.data, np.ndarray) and section.data.ndim == 2:
        return range(len(section.data))
    if not isinstance(section.data, (Mapping, list, tuple, range) if bare else Mapping):
        raise InputError(f"{section.origin}: each name must map to a list; this is {kind_of(section.data)}")
    names: Iterable[object] = section.data
    return names


def _receivers_mentioned(given: Section, numbered: Lists | None, capacities: Section | None) -> Iterable[object]:
    if numbered is not None:
        if capacities and isinstance(capacities.data, np.ndarray | list):
            return range(np.size(capacities.data))
        return range(int(numbered.items.max(initial=NOBODY)) + 1)
    uses: Counter[object] = Counter()
    if coded := isinstance(given.data, CodedLists):
        for code, count in Counter(given.data.lists.items.tolist()).items():
            uses[given.data.words[code]] += count
    for owner, value in () if coded else given.data.items():
        try:
            entries = entries_of(value)
            uses.update(entries if set(map(type, entries)) <= {str, int} else map(as_name, mentioned(entries)))
        except InputError as error:
            raise InputError(f"{given.place_of(owner)}: {error}") from None
    names: dict[str, object] = {}
    for name in uses:
        names.setdefault(evenly_spaced(name), name)
    if capacities and capacities.places:
        with_seats = {evenly_spaced(name): name for name in capacities.data}
        if capacities.declares and (strangers := [name for text, name in names.items() if text not in with_seats]):
            raise InputError(_undeclared(strangers, given, capacities, len(strangers) == len(names)))
        if not names.keys() >= with_seats.keys():
            return (with_seats | {text: name for text, name in names.items() if text not in with_seats}).values()
    doubtful = {} if capacities and capacities.declares else {text: uses[name] for text, name in names.items()}
    for name, twin in near_twins(doubtful):
        notify(f"{given.origin}: {name!r} and {twin!r} are read as two receivers; did you mean {twin!r} for both?")
    return names.values()


def _undeclared(strangers: list[object], given: Section, capacities: Section, are_all: bool) -> str:
    owner = next(owner for owner, row in given.data.items() if strangers[0] in mentioned(entries_of(row)))
    rest = f" (nor {some([repr(name) for name in strangers[1:]])})" * (len(strangers) > 1)
    advice = "; add a row there, or pass --partial-capacities if each receiver who is not there has one seat"
    if are_all:  # Partial capacities would then leave every seat unused.
        advice = "; no list names anyone who is there, so one of the two files is not what it was taken for"
    problem = f"{strangers[0]!r} is not a receiver that {capacities.origin} declares{rest}"
    return f"{given.place_of(owner)}: {problem}{suggestion(strangers[0], capacities.data) or advice}"


def _capacities(section: Section | None, receivers: Side) -> Ints:
    capacities = np.ones(len(receivers), np.int64)
    if section is None:
        return capacities
    data = section.data
    if isinstance(data, np.ndarray | list) and _numbered(receivers):
        array = np.asarray(data)
        if array.dtype.kind not in "iu":
            raise InputError(f"{section.origin}: capacities must be whole numbers, not {array.dtype}")
        return array.astype(np.int64)
    if not isinstance(data, Mapping):
        raise InputError(f"{section.origin}: each receiver's name must map to a number; this is {kind_of(data)}")
    seen = set()
    for name, seats in data.items():
        with located(section.place_of(name)):
            if (number := receivers.number(name)) in seen:
                raise InputError(f"the capacity of {name!r} is given twice")
            seen.add(number)
            seats = int(seats.partition(".")[0]) if isinstance(seats, WholeDecimal) else seats
            whole = isinstance(seats, int | np.integer) or (isinstance(seats, float) and seats.is_integer())
            if isinstance(seats, bool) or not whole or not 0 <= seats <= _LARGEST_CAPACITY:
                raise InputError(f"the capacity of {name!r} must be a whole number from 0 up, not {seats!r:.40}")
            capacities[number] = seats
    return capacities


def _numbered(side: Side) -> bool:
    return isinstance(side.names, range) or side.names == tuple(range(len(side)))


def _tie_breaking(section: Section | None, options: ReadOptions) -> TieBreaking | None:
    if section is None:
        rule = options.break_ties
        return TieBreaking(rule, None if rule == "order" else options.seed) if rule else None
    record = section.data
    if (
        not isinstance(record, Mapping)
        or set(record) != {"rule", "seed"}
        or record["rule"] not in TIE_RULES
        or type(record["seed"]) not in (int, type(None))
    ):
        raise InputError(f"{section.origin}: give 'rule' ({', '.join(TIE_RULES)}) and 'seed' (a number or null)")
    return TieBreaking(record["rule"], record["seed"])


def _priorities(section: Section | None) -> Priorities | None:
    if section is None:
        return None
    record = section.data
    if (
        not isinstance(record, Mapping)
        or set(record) != {"rule", "seed", "column"}
        or record["rule"] not in (*TIE_RULES, "tied", "grades")
        or type(record["seed"]) not in (int, type(None))
        or not isinstance(record["column"], str if record["rule"] == "grades" else type(None))
    ):
        raise InputError(f"{section.origin}: this only records where lists came from, as 'rule', 'seed' and 'column'")
    return Priorities(**record)
