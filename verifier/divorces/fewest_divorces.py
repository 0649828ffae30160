"""The fewest divorces that reach a target with no blacklists, over every list and every strategy.

A run is a sequence of choices: whom to keep when two proposers meet, and who divorces when none do. Each
proposer loses at a receiver only once, so any such choices fit one fixed list for her; and a script can
call for any divorces. The search is therefore breadth-first, by divorces, over where the proposers
stand. It lets proposers move one at a time, which within a season does not change the outcome.
"""

from collections import deque

from matchproof.market.claims import DivorceClaim, DivorcePlan, Strategy
from matchproof.market.errors import DisagreementError, UndecidedError
from matchproof.market.lists import Lists
from matchproof.market.model import NOBODY, Market, Matching
from matchproof.market.profile import Profile
from matchproof.market.progress import announce
from matchproof.verifier.sat.deadline import Deadline

# Each proposer's place on his route.
State = tuple[int, ...]

# Keeps the table of states to about a gigabyte.
_MOST_STORED_PLACES = 100_000_000
_PLACES_PER_STATE_OVERHEAD = 25


def routes_to(market: Market, target: Matching) -> list[list[int]]:
    """Each proposer's list down to his target partner, which is NOBODY at the end of an unmatched one's."""
    market.require_one_to_one("deferred acceptance with divorces", "force handles capacities")
    positions = market.target_positions(target).tolist()
    return [[*market.proposer_lists[m][: positions[m]], own] for m, own in enumerate(target.tolist())]


def fewest_divorces(market: Market, target: Matching, deadline: Deadline) -> DivorceClaim:
    routes = routes_to(market, target)
    return _claim(market, target, routes, *_search(routes, deadline, at_once=False))


def fewest_at_once(market: Market, target: Matching, deadline: Deadline) -> int:
    """No run has fewer divorces, even if they may come at any moment and proposers may move in any order."""
    return _search(routes_to(market, target), deadline, at_once=True)[1]


def _search(routes: list[list[int]], deadline: Deadline, at_once: bool) -> tuple[dict[State, tuple[int, bool]], int]:
    start, goal = (0,) * len(routes), tuple(len(route) - 1 for route in routes)
    most_states = _MOST_STORED_PLACES // (len(routes) + _PLACES_PER_STATE_OVERHEAD)
    came_from: dict[State, tuple[int, bool]] = {}  # who moved into the state, and whether by divorce
    frontier = deque([(start, 0, NOBODY, False)])
    while frontier:
        state, divorces, mover, by_divorce = frontier.popleft()
        if state in came_from:
            continue
        came_from[state] = (mover, by_divorce)
        if state == goal:
            return came_from, divorces
        if len(came_from) % 1024 == 0:
            announce(f"searching runs with {divorces} divorces", len(came_from))
            try:
                deadline.remaining()
                if len(came_from) + len(frontier) > most_states:
                    raise UndecidedError("the search ran out of room for states")
            except UndecidedError as error:
                raise UndecidedError(f"{error}; no fewer than {divorces} divorces will do") from None
        rivals = _rivals(routes, state)
        for mover in range(len(routes)) if at_once or not rivals else rivals:
            # Nobody moves back up his list, so moving past the target is a dead end.
            if state[mover] < goal[mover] and (following := _moved(state, mover, 1)) not in came_from:
                if mover in rivals or (at_once and _has_company(routes, state, mover)):
                    frontier.appendleft((following, divorces, mover, False))
                else:
                    frontier.append((following, divorces + 1, mover, True))
    raise DisagreementError("no run reaches the target, though divorcing everyone else always does")


def _has_company(routes: list[list[int]], state: State, proposer: int) -> bool:
    return [route[place] for route, place in zip(routes, state, strict=True)].count(
        routes[proposer][state[proposer]]
    ) > 1


def _moved(state: State, mover: int, step: int) -> State:
    return (*state[:mover], state[mover] + step, *state[mover + 1 :])


def _rivals(routes: list[list[int]], state: State) -> tuple[int, ...]:
    """The first two proposers who stand at the same receiver, if any do."""
    first_at: dict[int, int] = {}
    for proposer, place in enumerate(state):
        receiver = routes[proposer][place]
        if receiver != NOBODY and first_at.setdefault(receiver, proposer) != proposer:
            return first_at[receiver], proposer
    return ()


def _claim(
    market: Market, target: Matching, routes: list[list[int]], came_from: dict[State, tuple[int, bool]], divorces: int
) -> DivorceClaim:
    """Walk the run backward: the later a proposer leaves a receiver, the higher she ranks him."""
    heads: list[list[int]] = [[] for _ in range(len(market.receivers))]
    for proposer, route in enumerate(routes):
        if route[-1] != NOBODY:
            heads[route[-1]].append(proposer)
    script: dict[int, set[int]] = {}
    state, season = tuple(len(route) - 1 for route in routes), divorces
    while any(state):
        mover, by_divorce = came_from[state]
        state = _moved(state, mover, -1)
        receiver = routes[mover][state[mover]]
        heads[receiver].append(mover)
        if by_divorce:
            script.setdefault(receiver, set()).add(season)
            season -= 1
    profile = Profile.compact(Lists.of(heads), Lists.empty(len(heads)), market.receiver_lists, len(routes))
    plan = DivorcePlan({receiver: Strategy(seasons=frozenset(seasons)) for receiver, seasons in script.items()})
    return DivorceClaim(market, target, profile, plan, divorces)
