"""What `audit` found, and why a proposer did not get more."""

from collections.abc import Iterable, Mapping

from matchproof.market.model import Market
from matchproof.market.names import Name
from matchproof.market.wording import SHOWN, some
from matchproof.words.common import Facts, some_pairs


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
        "outranked": wish + " is full of higher priorities, down to a cut-off of {cutoff}. "
        "{name}'s priority there is {priority}.",
        "stranger": "Nobody has that name.",
    }


def of_proposer(market: Market, name: Name, facts: Iterable[tuple[str, Mapping[str, object]]]) -> list[str]:
    sentences = templates(market)
    return [sentences[key].format(name=name, **words) for key, words in facts]


def of_receiver(market: Market, receiver: int, filled: int, last_priority: int | None) -> str:
    seats = market.capacities[receiver]
    text = f"The {market.receivers.noun} {market.receivers[receiver]} filled {filled:,} of {seats:,} seats"
    return text + ("." if last_priority is None else f", down to priority {last_priority}.")


def findings(market: Market, result: Facts) -> list[str]:
    """The first is the headline."""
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
