"""The replayer of deferred acceptance with divorces, night by night as the paper's section 5 defines it."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass

from matchproof.market.claims import DivorcePlan
from matchproof.market.model import NOBODY, Market
from matchproof.market.profile import REFUSED, Profile


@dataclass(frozen=True)
class Season:
    """One season. All but the first open with a divorce, which may come at once and so cut the last one short."""

    divorce: tuple[int, int] | None  # proposer and receiver
    rejections: list[tuple[int, int, int]]  # the receiver, whom she rejects, and for whom (or NOBODY)
    moves: dict[int, int]  # where each proposer who moved ends the season
    night: int = 0  # the night, from 1, that its divorce follows


def replay(market: Market, profile: Profile, plan: DivorcePlan) -> tuple[list[int], list[Season]]:
    market.require_one_to_one("deferred acceptance with divorces", "force handles capacities")
    return play(market.proposer_lists.tolist(), [profile.ranking(w) for w in range(len(profile))], plan)


def play(
    lists: Sequence[Sequence[int]], rankings: Sequence[Callable[[int], int]], plan: DivorcePlan
) -> tuple[list[int], list[Season]]:
    """The final matching and the seasons. It ends, since every divorce moves a proposer down his list."""
    choices = [iter(choices) for choices in lists]
    at = [NOBODY] * len(lists)
    held = [NOBODY] * len(rankings)
    askers = [w for w in dict.fromkeys([*plan.priority, *sorted(plan.strategies)]) if w in plan.strategies]
    seasons = [Season(None, [], {})]
    free, night = list(range(len(lists))), 0
    while free:
        season, night = seasons[-1], night + 1
        windows: dict[int, list[int]] = {}
        for proposer in free:
            at[proposer] = season.moves[proposer] = receiver = next(choices[proposer], NOBODY)
            if receiver != NOBODY:
                windows.setdefault(receiver, [] if held[receiver] == NOBODY else [held[receiver]]).append(proposer)
        free = []
        for receiver, window in windows.items():
            best = min(window, key=rankings[receiver])
            held[receiver] = kept = NOBODY if rankings[receiver](best) == REFUSED else best
            rejected = [proposer for proposer in window if proposer != kept]
            season.rejections.extend((receiver, proposer, kept) for proposer in rejected)
            free += rejected
        for receiver in askers if plan.at_once or not free else ():
            strategy, partner = plan.strategies[receiver], held[receiver]
            due = night in strategy.nights if plan.at_once else len(seasons) in strategy.seasons
            if partner != NOBODY and (partner in strategy.partners or due):
                seasons.append(Season((partner, receiver), [], {}, night))
                held[receiver] = NOBODY
                free.append(partner)
                if not plan.at_once:
                    break
    return at, seasons


def history_of(seasons: Sequence[Season], receiver: int) -> tuple[list[int], list[tuple[int, int]]]:
    """Whom she divorced, and in order whom she rejected and for whom."""
    divorced = [season.divorce[0] for season in seasons if season.divorce and season.divorce[1] == receiver]
    return divorced, [(m, kept) for season in seasons for w, m, kept in season.rejections if w == receiver]


def once_each(seasons: Sequence[Season]) -> bool:
    """Whether no receiver divorces twice."""
    return len({season.divorce[1] for season in seasons if season.divorce}) == len(seasons) - 1


def each_settles(seasons: Sequence[Season], target: Sequence[int]) -> bool:
    """Whether every receiver who divorces ends that very season as the target has her."""
    wanted = {receiver: [proposer] for proposer, receiver in enumerate(target)}
    return all(
        [proposer for proposer, end in season.moves.items() if end == season.divorce[1]]
        == wanted.get(season.divorce[1], [])
        for season in seasons
        if season.divorce
    )
