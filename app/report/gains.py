"""The page, and its section, on who could gain by lying alone."""

from html import escape
from itertools import islice

from matchproof.market.model import Market
from matchproof.market.names import Name
from matchproof.report.frame import framed
from matchproof.report.lies import excerpts
from matchproof.report.markup import BLUE, GREEN, names, said, section, table
from matchproof.words import gains as words
from matchproof.words.changes import lie_of
from matchproof.words.common import Facts
from matchproof.words.gains import Gain

_MOST_GAINERS, _MOST_EXPLAINED = 1000, 8


def gains_page(market: Market, result: Facts) -> str:
    headline, text = words.summary(market, result).removesuffix("."), " ".join(words.conditions(market))
    body = section("gains", "Who could gain", *_content(market, result))
    return framed(market, True, headline, text, "direct audit", [body], "stepper.js")


def gains_section(market: Market, result: Facts) -> str:
    """For a page whose verdict is about something else, so it has its own summary and conditions."""
    summary = f'<p class="summary">{escape(words.summary(market, result))}</p>'
    conditions = f'<p class="quiet">{escape(" ".join(words.conditions(market)))}</p>'
    return section("gains", "Who could gain", summary, conditions, *_content(market, result))


def _content(market: Market, result: Facts) -> list[str]:
    gainers: dict[Name, Gain] = result["gainers"]
    conclusions = [f"<p>{escape(sentence)}</p>" for sentence in words.conclusions(market, result)]
    if not gainers:
        return conclusions
    rows = [_row(market, name, gain) for name, gain in islice(gainers.items(), _MOST_GAINERS)]
    headers = (market.receivers.noun, "drops", "gets", "gives up", "worse off")
    lies = [_lie(market, name, gain) for name, gain in islice(gainers.items(), _MOST_EXPLAINED)]
    rest = len(gainers) - len(lies)
    key = f"<p>{words.LIE_KEY.format(green=GREEN, blue=BLUE)}</p>"
    more = said(market, "more lies", "quiet", count=rest)
    explained = f'<div id="lies"><h2>The lies</h2>{key}{"".join(lies)}{more * bool(rest)}</div>'
    return [table(headers, rows, len(gainers) - len(rows)), *conclusions, explained]


def _row(market: Market, name: Name, gain: Gain) -> tuple[str, ...]:
    side, (gets, gives_up) = market.proposers, words.exchange(gain)
    return (
        names(market.receivers, [market.receivers.number(name)]),
        f"{gain.dropped:,}" if gain.dropped else "nobody",
        names(side, side.numbers(gets), "partner"),
        names(side, side.numbers(gives_up)),
        names(side, side.numbers(gain.losers)),
    )


def _lie(market: Market, name: Name, gain: Gain) -> str:
    side, truth = market.proposers, market.true_lists("gains")[market.receivers.number(name)]
    lie = lie_of(name, side.named(truth), gain.report, gain.partners, gain.truthful_partners)
    return excerpts(market, lie, side.numbers(gain.partners), truth, side.numbers(gain.report))
