"""The parts of the page that explain a manipulation."""

from html import escape

import numpy as np

from matchproof.construct.manipulation import TrueLists
from matchproof.market.claims import ManipulationClaim, Obstacle, Reports
from matchproof.market.model import Market
from matchproof.report.graph import cycle_graph
from matchproof.report.markup import BLUE, GREEN, names, said, section, table
from matchproof.verifier.stability.reports import reported_profile
from matchproof.words import lies as words
from matchproof.words.changes import Lie

MOST_LIARS, _MOST_EXPLAINED, _DRAWN_CYCLE, _CONTEXT = 30, 8, 14, 3
_OUTCOMES = {"better": "better off", "worse": "worse off", "same": "no change", "mixed": "some seats gain, some lose"}


def obstacle(claim: ManipulationClaim, blocking: words.Pairs, unlisted: words.Pairs) -> str:
    assert isinstance(claim.answer, Obstacle)
    reason = escape(words.obstacle(claim, blocking, unlisted))
    stuck = names(claim.market.receivers, claim.answer.receivers, "out")
    return section("why", "Why it cannot be done", f"<p>{reason}</p><p>{stuck}</p>")


def reports(claim: ManipulationClaim, lies: list[Lie]) -> list[str]:
    """`lies` are those of the first liars."""
    assert isinstance(claim.answer, Reports)
    if not claim.answer.liars:
        return [section("liars", "Who lies", said(claim.market, "no liar"))]
    rows = [
        (names(claim.market.receivers, [w]), escape(lie.change), _OUTCOMES[lie.outcome])
        for w, lie in zip(claim.answer.liars, lies, strict=False)
    ]
    truthful = len(claim.market.receivers) - len(claim.answer.liars)
    note = said(claim.market, "truthful", count=truthful) * bool(truthful)
    headers = (claim.market.receivers.noun, "lie", "by the true list, beside all telling the truth")
    return [
        section("liars", "Who lies", table(headers, rows, len(claim.answer.liars) - len(rows)), note),
        section("lies", "What each lie does", *_explained(claim, claim.answer, lies[:_MOST_EXPLAINED])),
    ]


def _explained(claim: ManipulationClaim, reports: Reports, lies: list[Lie]) -> list[str]:
    market = claim.market
    truth = TrueLists(market, claim.target)
    told = TrueLists(market.with_receiver_lists(reported_profile(market, reports.lists).heads), claim.target)
    parts = [said(market, "lie key", green=GREEN, blue=BLUE)]
    for w, lie in zip(reports.liars, lies, strict=False):
        partners = np.flatnonzero(claim.target == w).tolist()
        parts += [
            excerpts(market, lie, partners, truth.lists[w], reports.lists[w].tolist()),
            _purpose(claim, w, truth, told),
        ]
    rest = len(reports.liars) - len(lies)
    return [*parts, said(market, "more lies", "quiet", count=rest) * bool(rest)]


def excerpts(market: Market, lie: Lie, partners: list[int], truth: list[int], report: list[int]) -> str:
    """The lie as a heading, over the true list and the report."""
    lists = (("true list", truth), ("report", report))
    rows = [(label, _excerpt(market, row, lie, partners, truth, report)) for label, row in lists]
    return f"<h3>{escape(lie.change)}</h3>" + table(("list", "best first"), rows)


def _excerpt(market: Market, row: list[int], lie: Lie, partners: list[int], truth: list[int], report: list[int]) -> str:
    """The list around its changes."""
    styles = dict.fromkeys(partners, "partner")
    changed = dict.fromkeys(market.proposers.numbers([*lie.moved, *lie.added]), "moved")
    changed |= dict.fromkeys(market.proposers.numbers(lie.dropped), "out")
    first = next(
        (k for k, pair in enumerate(zip(truth, report, strict=False)) if pair[0] != pair[1]),
        min(len(truth), len(report)),
    )
    places = [first, *(place for place, m in enumerate(row) if m in changed)][:6]
    shown = [k for k in range(len(row)) if len(row) <= 16 or any(abs(k - place) <= _CONTEXT for place in places)]
    chips, last = [], -1
    for place in [*shown, len(row)]:
        if place > last + 1:
            chips.append(f'<span class="quiet">{place - last - 1:,} more</span>')
        if place < len(row):
            chips.append(names(market.proposers, [row[place]], changed.get(row[place]) or styles.get(row[place], "")))
        last = place
    return " ".join(chips)


def _purpose(claim: ManipulationClaim, liar: int, truth: TrueLists, told: TrueLists) -> str:
    """What would go wrong without this lie. Something would, since the reports are the cheapest."""
    market = claim.market
    her = names(market.receivers, [liar])
    if truth.blocks[liar]:
        him = names(market.proposers, [int(truth.favourite[liar])])
        return said(market, "would block", receiver=her, proposer=him)
    if not truth.may_be_truthful[liar]:
        return said(market, "unlisted", receiver=her)
    cycle = [(liar, int(truth.favourite[liar]))]
    while (following := int(claim.target[cycle[-1][1]])) != liar and len(cycle) < len(market.receivers):
        cycle.append((following, int(told.favourite[following])))
    rows = [
        (names(market.receivers, [w]), names(market.proposers, [m]), names(market.receivers, [int(claim.target[m])]))
        for w, m in cycle[:MOST_LIARS]
    ]
    listing = table((market.receivers.noun, "would keep", "whose target partner is"), rows, len(cycle) - len(rows))
    picture = cycle_graph(market, cycle) if len(cycle) <= _DRAWN_CYCLE else ""
    return said(market, "cycle", receiver=her) + f'<div class="cycle">{picture}{listing}</div>'
