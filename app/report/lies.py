"""The parts of the page that explain a manipulation."""

from html import escape
from itertools import islice

import numpy as np

from matchproof.api.changes import Lie
from matchproof.api.manipulating import lies_in, obstacle_text
from matchproof.construct.manipulation import TrueLists
from matchproof.market.claims import ManipulationClaim, Obstacle, Reports
from matchproof.market.model import Market
from matchproof.report.graph import cycle_graph
from matchproof.report.markup import names, section, table
from matchproof.verifier.stability.reports import reported_profile

_MOST_LIARS, _MOST_EXPLAINED, _DRAWN_CYCLE, _CONTEXT = 30, 8, 14, 3
_OUTCOMES = {"better": "better off", "worse": "worse off", "same": "no change", "mixed": "some seats gain, some lose"}
_KEY = (
    '<p><span class="name partner">Green</span> marks her target partners, and <span class="name moved">blue</span> '
    "those whom she moves or adds.</p>"
)
_CYCLE = (
    "If she alone told the truth, each receiver on this cycle would keep her favourite suitor, a proposer who prefers "
    "her to his target partner. He is the target partner of the next, so they would never move on to the target."
)


def manipulation_sections(claim: ManipulationClaim) -> list[str]:
    if isinstance(claim.answer, Obstacle):
        stuck = names(claim.market.receivers, claim.answer.receivers, "out")
        return [section("why", "Why it cannot be done", f"<p>{escape(obstacle_text(claim))}.</p><p>{stuck}</p>")]
    if not claim.answer.liars:
        return [section("liars", "Who lies", "<p>Nobody need lie. The true lists already lead to the target.</p>")]
    lies = list(islice(lies_in(claim), _MOST_LIARS))
    rows = [
        (names(claim.market.receivers, [w]), escape(lie.change), _OUTCOMES[lie.outcome])
        for w, lie in zip(claim.answer.liars, lies, strict=False)
    ]
    truthful = len(claim.market.receivers) - len(claim.answer.liars)
    note = f"<p>The other {truthful:,} receivers give their true lists.</p>" * bool(truthful)
    headers = ("receiver", "her lie", "by her true list, beside all telling the truth")
    return [
        section("liars", "Who lies", table(headers, rows, len(claim.answer.liars) - len(rows)), note),
        section("lies", "What each lie does", *_explained(claim, claim.answer, lies[:_MOST_EXPLAINED])),
    ]


def _explained(claim: ManipulationClaim, reports: Reports, lies: list[Lie]) -> list[str]:
    market = claim.market
    truth = TrueLists(market, claim.target)
    told = TrueLists(market.with_receiver_lists(reported_profile(market, reports.lists).heads), claim.target)
    parts = [_KEY]
    for w, lie in zip(reports.liars, lies, strict=False):
        partners = np.flatnonzero(claim.target == w).tolist()
        lists = (("true list", truth.lists[w]), ("her report", reports.lists[w].tolist()))
        rows = [(label, _excerpt(market, row, lie, partners, lists[0][1], lists[1][1])) for label, row in lists]
        parts += [
            f"<h3>{escape(lie.change)}</h3>",
            table(("list", "best first"), rows),
            _purpose(claim, w, truth, told),
        ]
    rest = len(reports.liars) - len(lies)
    return [*parts, f'<p class="quiet">{rest:,} more lies are not shown.</p>' * bool(rest)]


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
        return (
            f"<p>By her true list, {her} and {him} would rather have each other, so the target would not be stable.</p>"
        )
    if not truth.may_be_truthful[liar]:
        return f"<p>The true list of {her} leaves out a partner whom the target gives her.</p>"
    cycle = [(liar, int(truth.favourite[liar]))]
    while (following := int(claim.target[cycle[-1][1]])) != liar and len(cycle) < len(market.receivers):
        cycle.append((following, int(told.favourite[following])))
    rows = [
        (names(market.receivers, [w]), names(market.proposers, [m]), names(market.receivers, [int(claim.target[m])]))
        for w, m in cycle[:_MOST_LIARS]
    ]
    listing = table(("receiver", "would keep", "whose target partner is"), rows, len(cycle) - len(rows))
    picture = cycle_graph(market, cycle) if len(cycle) <= _DRAWN_CYCLE else ""
    return f'<p>{_CYCLE}</p><div class="cycle">{picture}{listing}</div>'
