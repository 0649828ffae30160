"""What `audit` found, and why a proposer did not get more."""

from collections.abc import Iterable, Iterator, Mapping
from itertools import islice

from matchproof.market.model import Market
from matchproof.market.names import Name
from matchproof.market.wording import SHOWN, counted, some
from matchproof.words.common import Facts, possessive, some_pairs


def templates(market: Market) -> dict[str, str]:
    """The page of an audit fills in these same sentences."""
    (m, w), wish = market.nouns, "{receiver} (choice {choice})"
    return {
        "got": "{name} got " + wish + ".",
        "got unlisted": "{name} was given {receiver}, but does not list " + f"that {w}.",
        "unmatched": "{name} was not matched.",
        "no better": "{name} ranks " + f"no {w} higher.",
        "no seats": wish + " has no seats.",
        "not listed": wish + " does not list {name}.",
        "free seat": wish + " lists {name} and has a free seat, so {name} should have got it.",
        "passed over": f"{wish} took {m.a} of lower priority than "
        "{name}'s {priority}, so {name} should have got that seat.",
        "lost a tie": wish + " is full. {name}'s priority there, {priority}, is the cut-off, so {name} lost a tie.",
        "lost the draw": wish + " is full. {name}'s priority there, {priority}, is the cut-off. The last seat went "
        "to lottery number {last}, and {name}'s is {number}.",
        "won the draw": wish + " gave a seat at {name}'s priority, {priority}, to lottery number {last}. {name}'s is "
        "{number}, so {name} should have got that seat.",
        "number": "{name}'s lottery number is {number}.",
        "outranked": wish + " is full of higher priorities, down to a cut-off of {cutoff}. "
        "{name}'s priority there is {priority}.",
        "stranger": "Nobody has that name.",
    }


def of_proposer(market: Market, name: Name, facts: Iterable[tuple[str, Mapping[str, object]]]) -> list[str]:
    sentences = templates(market)
    return [sentences[key].format(name=name, **words) for key, words in facts]


def lottery_gives(proposer: Name, receiver: Name | None) -> str:
    return f"By the published lottery, {proposer} should have got {'nothing' if receiver is None else receiver}."


def of_receiver(market: Market, receiver: int, filled: int, last_priority: int | None, last_number: str | None) -> str:
    seats = market.capacities[receiver]
    text = f"The {market.receivers.noun} {market.receivers[receiver]} filled {filled:,} of {seats:,} seats"
    number = f" and lottery number {last_number}" if last_number else ""
    return text + ("." if last_priority is None else f", down to priority {last_priority}{number}.")


def verdict_of(result: Facts, one_lottery: bool) -> bool | None:
    """With `one_lottery`, that must hold too."""
    if not result["reachable"] or result["published_lottery"] is False:
        return False
    shared: bool | None = result["one_lottery"]
    return shared if one_lottery else True


def findings(market: Market, result: Facts, one_lottery: bool = False) -> list[str]:
    """The first is the headline, which says what decides the verdict."""
    published, shared, lines = _published(market, result), _shared(market, result), _reachability(market, result)
    if not result["reachable"]:
        return [*lines, *published, *(shared if result["stable"] and market.ties and market.ties.by_rule else ())]
    if one_lottery and not result["one_lottery"] and result["published_lottery"] is not False:
        return [*shared, *published, lines[1]]
    return [*published, lines[1], *shared] if published else [*lines, *shared]


def lottery_checker(result: Facts) -> Iterator[str]:
    """Where it is not the checker of the rest."""
    if result["reachable"] and (checker := result["one_lottery_checked_by"]) not in (None, result["checked_by"]):
        who = {"direct": "the direct engine alone", "z3 search": "z3 alone", "z3": "z3 as well"}[checker]
        yield f"The answer on one shared lottery is checked by {who}."


def _published(market: Market, result: Facts) -> list[str]:
    if result["published_lottery"] is None:
        return []
    ties = market.ties
    open_ties = ties and ties.proposers.has_ties and not ties.by_rule
    whose = f"the {possessive(market.proposers.noun.many)} own ties"
    if result["published_lottery"]:
        return [f"The published lottery gives this matching{f', with some order of {whose}' if open_ties else ''}."]
    moved = result["differences"]
    shown = [f"{m} should have got {'nothing' if w is None else w}" for m, w in islice(moved.items(), SHOWN)]
    order = f", with {whose} in the order of the file" if open_ties else ""
    return [
        "The published lottery does not give this matching.",
        f"{counted(len(moved), market.proposers.noun)} got something other than it gives{order}: "
        f"{some(shown, len(moved))}.",
    ]


def _shared(market: Market, result: Facts) -> list[str]:
    (m, w), cycle = market.nouns, result["lottery_cycle"]
    if result["one_lottery"] is None:
        return [
            f"It is undecided whether one lottery, shared by all {w.many}, could have given it.",
            f"The {m.many} have ties too, so that takes a search by z3, which was not allowed or did not finish.",
        ]
    if result["one_lottery"] and not (market.ties and market.ties.receivers and market.ties.receivers.has_ties):
        return [f"No {w} has a tie, so no lottery is needed."]
    if result["one_lottery"]:
        return [f"One lottery, shared by all {w.many}, could have given it."]
    never = f"No one lottery, shared by all {w.many}, could have given this matching."
    if not cycle:
        return [never, f"Z3 tried every order of the {m.many}, with every order of their own ties."]
    wins = [f"{a} won a tie against {b} at {at}" for (a, at), (b, _) in zip(cycle, [*cycle[1:], cycle[0]], strict=True)]
    return [never, f"Each of these needs a better number than the next: {some(wins)}."]


def _reachability(market: Market, result: Facts) -> list[str]:
    if result["reachable"]:
        return [
            "Deferred acceptance could have produced this matching.",
            "It is feasible, no two would both rather have each other, and some way of breaking the ties gives it.",
        ]
    if result["stable"]:
        moves = some([f"{m} to {w}" for m, w in result["exchange"][:SHOWN]], len(result["exchange"]))
        return [
            "The matching is stable, but deferred acceptance cannot have produced it, however ties were broken.",
            f"The {market.receivers.noun.many} that stand in the way: {some(result['group'])}.",
            f"These moves leave each mover better off, and the matching still stable: {moves}.",
        ]
    details = {
        "Over their capacity": some(result["overfull"]),
        "Matched, though one does not list the other": some_pairs(result["unacceptable_pairs"]),
        "Blocking pairs, who would both rather have each other": some_pairs(result["blocking_pairs"]),
    }
    headline = "The matching is feasible, but not stable." if result["feasible"] else "The matching is not feasible."
    return [headline, *(f"{label}: {names}." for label, names in details.items() if names)]
