"""A lie in words, worked out from the true list and the report alone."""

from bisect import bisect_left
from dataclasses import dataclass

from matchproof.market.names import Name
from matchproof.market.wording import some


@dataclass(frozen=True)
class Lie:
    """How one receiver's report differs from her true list.

    `outcome` compares her partners in the target with those whom the truth would give her, by her true list. It is
    better, worse, same, or mixed if some seats gain and others lose.
    """

    receiver: Name
    report: list[Name]
    moved: list[Name]
    added: list[Name]
    dropped: list[Name]
    change: str
    outcome: str


def lie_of(receiver: Name, truth: list[Name], report: list[Name], gets: list[Name], would_get: list[Name]) -> Lie:
    """
    >>> lie_of("X", ["a", "b", "c"], ["a", "c", "b"], ["a"], ["b"]).change
    'X moves c above b'
    """
    places, listed = {name: place for place, name in enumerate(truth)}, set(report)
    common = [name for name in report if name in places]
    staying = {common[index] for index in _longest_rising([places[name] for name in common])}
    dropped = [name for name in truth if name not in listed]
    phrases = [f"drops {some(dropped)}"] if dropped else []
    run: list[Name] = []
    before: Name | None = None
    for name in [*report, None]:
        if name is not None and name not in staying:
            run.append(name)
            continue
        if run:
            phrases.append(_placing(run, before, name, places))
        run, before = [], name
    moved, added = [name for name in common if name not in staying], [name for name in report if name not in places]
    change = f"{receiver} {', and '.join(phrases)}"
    return Lie(receiver, report, moved, added, dropped, change, _outcome(places, gets, would_get))


def _placing(run: list[Name], before: Name | None, after: Name | None, places: dict[Name, int]) -> str:
    new = [name for name in run if name not in places]
    sinking = before is not None and all(places.get(name, len(places)) < places[before] for name in run)
    where = f"below {before}" if sinking else "at the end" if after is None else f"above {after}"
    if len(new) == len(run):
        return f"adds {some(run)} {where}"
    return f"moves {some(run)} {where.replace('at the end', 'to the end')}" + f" (adding {some(new)})" * bool(new)


def _longest_rising(numbers: list[int]) -> list[int]:
    """Its indices. Of several it takes the lowest numbers, so that a swap reads as the later one moving up."""
    tails: list[int] = []
    ends: list[int] = []
    previous = []
    for index, number in enumerate(numbers):
        length = bisect_left(tails, number)
        tails[length : length + 1], ends[length : length + 1] = [number], [index]
        previous.append(ends[length - 1] if length else -1)
    found = ends[-1:]
    while found and previous[found[-1]] >= 0:
        found.append(previous[found[-1]])
    return found


def _outcome(places: dict[Name, int], gets: list[Name], would_get: list[Name]) -> str:
    """Seat by seat, best first. An empty seat is worse than anyone she lists, and better than anyone else."""
    seats, empty = max(len(gets), len(would_get)), len(places)
    now, then = (
        sorted([places.get(name, empty + 1) for name in names] + [empty] * (seats - len(names)))
        for names in (gets, would_get)
    )
    gains, losses = (any(a < b for a, b in zip(*pair, strict=True)) for pair in ((now, then), (then, now)))
    return "mixed" if gains and losses else "better" if gains else "worse" if losses else "same"
