"""The parts of the page below the verdict."""

import numpy as np

from matchproof.api.extremes import checked_nights
from matchproof.construct import suitors
from matchproof.market.claims import BlacklistClaim, DivorceClaim
from matchproof.market.model import NOBODY
from matchproof.report.graph import suitor_graph
from matchproof.report.markup import bar, names, section, table
from matchproof.verifier.divorces import seasons

# Past these sizes a picture is a hairball and a run is too long to step through.
_DRAWN_RECEIVERS, _DRAWN_ARROWS = 30, 160
_STEPPED_PROPOSERS, _STEPPED_PROPOSALS = 60, 600
_MOST_ROWS = 30

_LEGEND = """<ul class="legend"><li><i class="refused"></i>a suitor she blacklists</li>
<li><i class="pointer"></i>her favourite acceptable suitor</li><li><i class="plain"></i>another suitor</li>
<li><b class="free"></b>has a free seat</li><li><b class="helped"></b>has an unmatched suitor</li></ul>"""
_WHY = """<p>A <em>suitor</em> prefers a receiver to his target partner, and an arrow runs from her to that partner.
No arrow leaves a <em>closed group</em>. If all its members accepted some suitor, they could swap along a cycle into a
second stable matching, so one must blacklist all of hers. So must a receiver with a free seat.</p>"""


def why(claim: BlacklistClaim) -> str:
    market = claim.market
    courtships = suitors.courted(market, claim.target)
    counts = np.bincount(courtships.items, minlength=len(market.receivers))
    if len(market.receivers) <= _DRAWN_RECEIVERS and len(courtships.items) <= _DRAWN_ARROWS:
        everyone = np.arange(len(market.receivers))
        picture = suitor_graph(claim, suitors.suitors_of(courtships, everyone, len(everyone)).tolist()) + _LEGEND
    else:
        picture = (
            f'<p class="summary">The suitor graph is too large to draw: {len(market.receivers):,} receivers, '
            f"{len(courtships.items):,} suitors in all, and {len(claim.groups):,} closed groups.</p>"
        )
    free = np.flatnonzero((market.loads(claim.target) < market.capacities) & (counts > 0)).tolist()
    reasons = [("closed group", claim.groups[number]) for number in range(min(len(claim.groups), _MOST_ROWS))]
    reasons += [("free seat", [receiver]) for receiver in free[:_MOST_ROWS]]
    rows = [(reason, names(market.receivers, members), f"{counts[members].min():,}") for reason, members in reasons]
    listing = table(("reason", "receivers", "shortest blacklist"), rows, len(claim.groups) + len(free) - len(rows))
    return section("why", "Why each blacklist is needed", _WHY, picture, listing if rows else "<p>None is needed.</p>")


def totals(claim: BlacklistClaim, baselines: dict[str, int | None]) -> str:
    figures = {"these lists": claim.total, "proved lower bound": claim.lower_bound, **baselines}
    longest = max(total or 0 for total in figures.values())
    failure = "needs true lists" if claim.market.receiver_lists is None else "cannot force this target"
    rows = [
        (
            label,
            f'<span class="quiet">{failure}</span>' if total is None else bar(total, longest),
        )
        for label, total in figures.items()
    ]
    return section("totals", "Against the baselines", table(("lists", "proposers blacklisted in all"), rows))


def lists(claim: BlacklistClaim | DivorceClaim) -> str:
    market, profile = claim.market, claim.profile
    rows = []
    for receiver in np.argsort(profile.blacklist_sizes() == 0, kind="stable")[:_MOST_ROWS].tolist():
        partners = np.flatnonzero(claim.target == receiver).tolist()
        true = (
            []
            if market.receiver_lists is None
            else [names(market.proposers, market.receiver_lists[receiver], "", partners)]
        )
        submitted = names(market.proposers, profile.list_of(receiver), "", partners)
        refused = names(market.proposers, profile.blacklist_of(receiver), "out")
        rows.append([names(market.receivers, [receiver]), *true, submitted, refused])
    headers = ["receiver", *([] if market.receiver_lists is None else ["true list"]), "submitted list", "blacklist"]
    note = '<p>Best first. <span class="name partner">Green</span> marks her target partners.</p>'
    return section("lists", "The receivers' lists", note, table(headers, rows, len(market.receivers) - len(rows)))


def run(claim: BlacklistClaim) -> str:
    market, target = claim.market, claim.target.tolist()
    proposals = int(market.target_positions(claim.target).sum() + (claim.target != NOBODY).sum())
    if max(len(market.proposers), len(market.receivers)) > _STEPPED_PROPOSERS or proposals > _STEPPED_PROPOSALS:
        summary = f'<p class="summary">The run is too long to step through: {proposals:,} proposals.</p>'
        return section("run", "The run, night by night", summary)
    windows: list[list[int]] = [[] for _ in range(len(market.receivers))]
    steps = []
    for night in checked_nights(market, claim.profile):
        for proposer, receiver in night.proposals:
            windows[receiver].append(proposer)
        rows = []
        for receiver, window in enumerate(windows):
            newcomers = [m for m, w in night.proposals if w == receiver]
            rejected = [m for m, w in night.rejections if w == receiver]
            window[:] = [m for m in window if m not in rejected]
            partners = [m for m in window if target[m] == receiver]
            cells = (names(market.proposers, newcomers), names(market.proposers, rejected, "out"))
            rows.append((names(market.receivers, [receiver]), *cells, names(market.proposers, window, "", partners)))
        steps.append(table(("receiver", "newly asked by", "rejects", "holds"), rows))
    return section("run", "The run, night by night", _stepper("Night", steps))


def seasons_of(claim: DivorceClaim) -> str:
    market = claim.market
    steps = []
    for season in seasons.replay(market, claim.profile, claim.plan)[1]:
        opening = "The first season has no divorce."
        if season.divorce:
            opening = (
                f"{names(market.receivers, season.divorce[1:])} divorces {names(market.proposers, season.divorce[:1])}"
            )
        rows = [
            (
                names(market.proposers, [m]),
                "nobody" if w == NOBODY else names(market.receivers, [w], "", [claim.target[m]]),
            )
            for m, w in list(season.moves.items())[:_MOST_ROWS]
        ]
        steps.append(f"<p>{opening}</p>" + table(("who moves", "ends with"), rows, len(season.moves) - len(rows)))
    cut = f'<p class="summary">The first {_STEPPED_PROPOSALS} of {len(steps):,} seasons.</p>' * (
        len(steps) > _STEPPED_PROPOSALS
    )
    return section("run", "The run, season by season", cut, _stepper("Season", steps[:_STEPPED_PROPOSALS]))


def _stepper(unit: str, steps: list[str]) -> str:
    """Every step is in the page, so that it still reads without scripts."""
    if not steps:
        return "<p>Nobody proposes.</p>"
    controls = (
        '<div id="controls" hidden><button id="previous">Previous</button>'
        f'<input id="step" type="range" min="1" max="{len(steps)}" value="1" aria-label="{unit}">'
        '<button id="next">Next</button></div>'
    )
    return controls + "".join(
        f'<div class="step"><h3>{unit} {number} of {len(steps)}</h3>{step}</div>'
        for number, step in enumerate(steps, 1)
    )
