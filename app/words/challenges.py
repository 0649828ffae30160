"""What `challenge` found."""

import json
import signal
from collections.abc import Iterator, Sequence
from itertools import groupby
from typing import Any

from matchproof.market.model import Market, Matching
from matchproof.market.wording import counted
from matchproof.words.common import Facts, some_pairs, written

FALSE = "The claim is false of this market."
NOTHING_TRIED = "No market was tried. Raise --seconds, --samples or --exhaust."

_LISTS = {"complete": "complete lists", "mutual": "mutual lists of any length", "any": "any lists"}
_LONGEST_SHOWN, _LARGEST_SHOWN = 1500, 4


def raised(role: str, error: str) -> str:
    return f"The {role} raised {error}."


def ended(who: str, status: int | None, complaint: str = "") -> str:
    how = f"ended with status {status}"
    if status is not None and status < 0:
        how = f"was killed by signal {-status} ({signal.strsignal(-status)})"
    return f"The {who} {how}{complaint and f', after saying {complaint!r}'}."


def hung(role: str, seconds: float) -> str:
    return f"The {role} gave no answer within {seconds:g} s, which is the --timeout."


def no_matching(cause: str) -> str:
    return f"The solver gave no matching of this market: {cause}."


def _pairs(market: Market, partners: Matching) -> str:
    return some_pairs(list(market.name_matching(partners).items()))


def overfull(market: Market, partners: Matching, w: int) -> str:
    load, seats = counted(int(market.loads(partners)[w]), "proposer"), counted(int(market.capacities[w]), "seat")
    return f"The solver gave {_pairs(market, partners)}, which puts {load} at {market.receivers[w]}, with {seats}."


def unstable(
    market: Market, partners: Matching, blocking: Sequence[tuple[int, int]], unacceptable: Sequence[tuple[int, int]]
) -> str:
    m, w = (unacceptable or blocking)[0]
    proposer, receiver = market.proposers[m], market.receivers[w]
    if unacceptable:
        refuser, refused = (receiver, proposer) if w in market.proposer_lists[m] else (proposer, receiver)
        return f"The solver gave {_pairs(market, partners)}, but {refuser} does not list {refused}."
    free = market.loads(partners)[w] < market.capacities[w]
    answer = f"lists {proposer} and has a free seat" if free else f"prefers {proposer} to a partner"
    return (
        f"The solver gave {_pairs(market, partners)}, which is not stable: {proposer} would rather have {receiver}, "
        f"and {receiver} {answer}."
    )


def not_best(market: Market, partners: Matching, best: Matching, side: str) -> str:
    moves = [(m, w) for m, w in enumerate(best.tolist()) if w != partners[m]]
    return (
        f"The solver gave {_pairs(market, partners)}, which is stable but not the best for the {side}. "
        f"The best has {some_pairs(market.name_pairs(moves))}."
    )


def stuck(problem: str, market: Facts, timed_out: bool) -> str:
    advice = " Raise it, or lower --max-n." * timed_out
    return f"{problem}{advice} The market was {json.dumps(market)}"


def only_once(problem: str) -> str:
    return f"{problem} That did not happen again on the same market in a fresh process."


def assumed(role: str, by_class: bool, resumed: str | None) -> list[str]:
    same = f"the {role} answers alike on markets that differ only in names and their order"
    texts = [f"{same}, since each family is tried up to renaming"] * by_class
    if resumed:
        texts.append(f"what {resumed} records was really run, and nothing that the {role} uses has changed since")
    return texts


def challenged(result: Facts) -> Iterator[str]:
    role = result["_role"]
    if result["survived"] is False:
        yield from _failure(result)
    elif result["undecided"]:
        yield f"Undecided: {result['undecided']}"
    elif result["sampling"] is None:
        value = result["largest"] and f"The function gives {result['largest'][0].value} on this market."
        yield value or f"The {role} passed on this one market."
    elif role != "function":
        yield f"The {role} survived {counted(result['tried'], 'market')}. That is not a proof."
    if result["sampling"] is not None:
        if result["survived"] is False and result["tried"]:
            yield f"Before it, {counted(result['tried'], 'market')} passed."
        yield from _largest(result["largest"] or ())
        yield from _coverage(result)
    yield from (f"Assumed: {text}." for text in result["assumed"])


def _failure(result: Facts) -> Iterator[str]:
    market = result["counterexample"]
    yield f"Failed: {result['problem']}"
    if result["sampling"] is None:
        return
    sides = " and ".join(counted(len(market[f"{noun}s"]), noun) for noun in ("proposer", "receiver"))
    yield f"The smallest such market found has {sides}."
    if len(json.dumps(market)) <= _LONGEST_SHOWN:
        yield from (f"  {key}: {json.dumps(part)}" for key, part in market.items())
    if not result["repeatable"]:
        yield "In a fresh process it passed there, so it depends on chance or on the markets that came before."
    yield from written(result["written"])
    if result["command"]:
        yield f"To {'repeat it' if result['repeatable'] else 'try it again'}: {result['command']}"


def _largest(cases: Sequence[Any]) -> Iterator[str]:
    if cases:
        yield "The largest value for each size, as proposers x receivers:"
    left_out = False
    for case in cases:
        among = "of all" if case.exhaustive else "found"
        yield f"  {case.proposers} x {case.receivers}: {case.value}, the largest {among}"
        if max(case.proposers, case.receivers) <= _LARGEST_SHOWN:
            yield from (f"    {line}" for line in _compact(case.market))
        else:
            left_out = True
    if not all(case.exhaustive for case in cases):
        yield "The largest found is only a lower bound on the worst case."
    if left_out:
        yield "With --json each size has a market that attains its value."


def _compact(market: Facts) -> Iterator[str]:
    for side in (market["proposers"], market["receivers"]):
        if isinstance(side, dict):
            yield "; ".join(f"{owner} lists {' '.join(row) or 'nobody'}" for owner, row in side.items())
    if set(market["capacities"].values()) != {1}:
        yield "; ".join(f"{name} has {counted(seats, 'seat')}" for name, seats in market["capacities"].items())
    if "matching" in market:
        yield f"the target is {some_pairs(list(market['matching'].items()))}"


def _kind(lists: str, capacities: Sequence[int], with_target: bool) -> str:
    *others, last = map(str, capacities)
    choices = f"{', '.join(others)} or {last}" if others else last
    seats = "one seat each" if choices == "1" else f"{choices} seats each"
    return f"{_LISTS[lists]}, a target and {seats}" if with_target else f"{_LISTS[lists]} and {seats}"


def _coverage(result: Facts) -> Iterator[str]:
    sampling = result["sampling"]

    def kind(family: Any) -> str:
        return _kind(family.lists, family.capacities, sampling.with_target)

    if result["exhausted"]:
        yield "Exhausted, as proposers x receivers:"
    for label, group in groupby(result["exhausted"], kind):
        families = list(group)
        sizes = ", ".join(f"{family.proposers} x {family.receivers}" for family in families)
        tried, named = (sum(getattr(family, key) for family in families) for key in ("tried", "markets"))
        yield f"  {sizes} with {label}: {tried:,} tried for {counted(named, 'named market')}"
    for family in result["in_part"]:
        share = f"{family.tried:,} tried for {family.covered:,} of {counted(family.markets, 'named market')}"
        yield f"Only in part: {family.proposers} x {family.receivers} with {kind(family)}: {share}."
    if result["sampled"]:
        sides = "equal sides" if sampling.sides == "equal" else "sides"
        drawn = f"{sides} of up to {sampling.max_n}, {kind(sampling)}"
        yield f"Sampled from seed {sampling.seed}: {counted(result['sampled'], 'market')} with {drawn}."
    elif result["survived"]:
        yield "None was sampled."
