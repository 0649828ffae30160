"""What `gains` found."""

from collections.abc import Iterator
from dataclasses import dataclass
from itertools import islice

from matchproof.market.errors import InputError
from matchproof.market.model import Market
from matchproof.market.names import Name, suggestion
from matchproof.market.wording import SHOWN, counted, some
from matchproof.words.common import Facts, assumptions, provenance

LIE_KEY = "{green} marks the liar's partners under the lie, and {blue} those who are moved or added."


@dataclass(frozen=True)
class Gain:
    """A report by which one receiver gains alone. No other that gains has fewer `dropped`.

    She gets `partners` in place of `truthful_partners`, both in her true order. `losers` are the proposers who are then
    worse off, each with the receiver whom he gets instead. No other receiver is worse off.
    """

    report: list[Name]
    dropped: int
    partners: list[Name]
    truthful_partners: list[Name]
    losers: dict[Name, Name]
    change: str

    def __str__(self) -> str:
        gets, gives_up = map(some, exchange(self))
        return f"{self.change}, and gets {gets} in place of {gives_up}. Worse off: {some(list(self.losers))}."


def exchange(gain: Gain) -> tuple[list[Name], list[Name]]:
    """The partners who are new, and those who are given up."""
    now, before = set(gain.partners), set(gain.truthful_partners)
    return [m for m in gain.partners if m not in before], [m for m in gain.truthful_partners if m not in now]


def summary(market: Market, result: Facts) -> str:
    gainers, everyone = result["gainers"], counted(len(market.receivers), market.receivers.noun)
    opening = f"{len(gainers):,} of {everyone} could gain by lying alone"
    if result["reorder_only"]:
        return f"{opening} without dropping anyone."
    quiet = sum(not gain.dropped for gain in gainers.values())
    among = f"{quiet:,}" if quiet else "none"
    return f"{opening}, {among} of them without dropping anyone." if gainers else f"{opening}."


def findings(market: Market, result: Facts) -> Iterator[str]:
    gainers = result["gainers"]
    yield summary(market, result)
    yield from (f"  {gain}" for gain in islice(gainers.values(), SHOWN))
    if len(gainers) > SHOWN:
        yield f"  ... and {len(gainers) - SHOWN:,} more (-o or --json gives them all)"
    yield from conclusions(market, result)


def conclusions(market: Market, result: Facts) -> Iterator[str]:
    m, w = market.nouns
    if any(gain.dropped for gain in result["gainers"].values()):
        yield f"Minimal: none of these {w.many} can gain by dropping fewer {m.many}."
    if result["cannot_gain"]:
        yield f"No {'other ' * bool(result['gainers'])}{w} can gain {_means(result)}."
    yield _no_proposer(market)


def _means(result: Facts) -> str:
    return "by any list that drops nobody" if result["reorder_only"] else "by any list"


def _no_proposer(market: Market) -> str:
    m, w = market.nouns
    return (
        f"No {m} can gain alone, by a theorem for every market: trying one {w} first never costs a place at the next."
    )


def conditions(market: Market) -> list[str]:
    """All that an answer takes for granted, apart from how the files were read."""
    m, w = market.nouns
    found = [f"This assumes true lists, one liar at a time, and the stable matching that is best for the {m.many}."]
    if market.capacities.max(initial=0) > 1:
        found.append(
            f"A gain makes some seat better and none worse, by the {w}'s true list. Trading one seat against another, "
            "and misstating the seats, are not considered."
        )
    if market.tie_breaking or market.priorities or market.ties:
        found.append(
            f"Lists count as true once ties are broken and priorities are given, so a gain may be only between "
            f"{m.many} whom the {w} likes equally."
        )
    return found


def small_print(market: Market) -> list[str]:
    return [*conditions(market), *provenance(market), *assumptions(market)]


def require_participant(market: Market, name: Name) -> None:
    if name not in market.receivers and name not in market.proposers:
        hint = suggestion(name, market.receivers.names) or suggestion(name, market.proposers.names)
        raise InputError(f"--explain: {name!r} is not a participant{hint}")


def explanation(market: Market, result: Facts, name: Name) -> list[str]:
    require_participant(market, name)
    if name not in market.receivers:
        return [_no_proposer(market)]
    name = market.receivers[market.receivers.number(name)]
    if (gain := result["gainers"].get(name)) is None:
        return [f"{name} cannot gain {_means(result)}."]
    moves = [f"{m} goes to {w}" for m, w in islice(gain.losers.items(), SHOWN)]
    told = [str(gain), f"The report is {some(gain.report)}.", f"Then {some(moves, len(gain.losers))}."]
    return told + [f"{name} cannot gain by dropping fewer {market.proposers.noun.many}."] * bool(gain.dropped)


def rows(market: Market, result: Facts) -> Iterator[tuple[Name | list[Name], ...]]:
    """A header, and then a row for each receiver."""
    question = "can gain" + " without dropping" * result["reorder_only"]
    yield "receiver", question, "dropped", "lie", "gets", "gives up", "partners", "losers", "report"
    for name in market.receivers.names:
        if (gain := result["gainers"].get(name)) is None:
            yield str(name), "no"
        else:
            lists = (*exchange(gain), gain.partners, list(gain.losers), gain.report)
            yield str(name), "yes", gain.dropped, gain.change, *lists
