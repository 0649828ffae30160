"""What `check`, `solve` and `divorces` found."""

from collections.abc import Iterable, Iterator, Mapping

from matchproof.market.model import Market
from matchproof.market.wording import counted
from matchproof.words.common import Facts, choices_obtained, objections, pairs_text, possessive, some_pairs


def checked(market: Market, result: Facts) -> Iterator[str]:
    if result["unique"]:
        yield "The matching is stable, and it is the only stable matching."
    else:
        yield "The matching is stable, but not the only one." if result["stable"] else "The matching is not stable."
    assert market.matching is not None
    yield from objections(result, market.name_matching(market.matching))


def nights(result: Facts) -> Iterator[str]:
    for number, night in enumerate(result["nights"] or (), 1):
        proposals = [f"{m} proposes to {w}" for m, w in night.proposals]
        yield f"Night {number}: {'; '.join([*proposals, *(f'{w} rejects {m}' for m, w in night.rejections)])}"


def solved(market: Market, result: Facts, side: str, choices: Mapping[str, int], in_full: bool) -> Iterator[str]:
    whom = (market.proposers if side == "proposers" else market.receivers).noun.many
    yield f"The stable matching best for the {whom}{':' if in_full else ' is found.'}"
    yield from (f"  {pair}" for pair in pairs_text(result["matching"].items() if in_full else ()))
    yield choices_obtained(choices)
    if market.ties and market.ties.proposers.has_ties:
        yield f"Those go by the {possessive(market.proposers.noun.many)} own lists, in which a tie is one choice."
    yield "The direct engine confirms that it is stable, and the best for that side."


def listed(market: Market, result: Facts, count: int, shown: int, rows: Iterable[str]) -> Iterator[str]:
    """Each row holds the pairs of the `shown` proposers in one matching."""
    yield f"All stable matchings ({count}):" if result["complete"] else f"Stopped at --limit {count}; there are more:"
    yield from (f"  {row}" for row in rows if row)
    if assumes := result["assumes"]:
        rest = counted(len(market.proposers) - shown, market.proposers.noun)
        yield f"The {rest} not shown have the same lot in all of them."
        yield "The direct engine confirms that each is stable."
    if result["checked_by"] == "z3":
        yield f"By z3 there are no more, assuming {assumes}." if assumes else "Listed by z3."


def divorced(market: Market, result: Facts, own_plan: bool, searched: bool) -> Iterator[str]:
    for number, season in enumerate(result["seasons"], 1):
        divorce = season["divorce"]
        opening = f"{divorce[1]} divorces {divorce[0]}, and it" if divorce else "it"
        yield f"Season {number}: {opening} ends with {some_pairs(list(season['moves'].items()))}"
    if own_plan:
        yield f"The run ends in {some_pairs(list(result['matching'].items()))}. Divorces: {result['divorces']}."
    else:
        w, ending = market.receivers.noun, "." if searched else ": no run with one each was found."
        yield f"The target is reached with no blacklists. Divorces: {result['divorces']}."
        yield f"No {w} divorces twice." if result["one_each"] else f"Some {w} divorces more than once{ending}"
    if not result["verified"]:
        yield "That is not the target."
    if result["minimal"]:
        yield "No lists and strategies do it with fewer, by exhaustive search."
