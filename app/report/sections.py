"""The parts of the page below the verdict."""

from collections.abc import Callable

import numpy as np

from matchproof.construct import suitors
from matchproof.construct.nights import Night
from matchproof.market.claims import BlacklistClaim, DivorceClaim
from matchproof.market.model import NOBODY, Market
from matchproof.report.graph import suitor_graph
from matchproof.report.markup import GREEN, bar, names, said, section, table
from matchproof.verifier.divorces import seasons
from matchproof.words.common import possessive

# Past these sizes a picture is a hairball and a run is too long to step through.
_DRAWN_RECEIVERS, _DRAWN_ARROWS = 30, 160
_STEPPED_PROPOSERS, _STEPPED_PROPOSALS = 60, 600
_MOST_ROWS = 30

_LEGEND = """<ul class="legend"><li><i class="refused"></i>a blacklisted suitor</li>
<li><i class="pointer"></i>the favourite acceptable suitor</li><li><i class="plain"></i>another suitor</li>
<li><b class="free"></b>has a free seat</li><li><b class="helped"></b>has an unmatched suitor</li></ul>"""


def why(claim: BlacklistClaim) -> str:
    market = claim.market
    courtships = suitors.courted(market, claim.target)
    counts = np.bincount(courtships.items, minlength=len(market.receivers))
    if len(market.receivers) <= _DRAWN_RECEIVERS and len(courtships.items) <= _DRAWN_ARROWS:
        everyone = np.arange(len(market.receivers))
        picture = suitor_graph(claim, suitors.suitors_of(courtships, everyone, len(everyone)).tolist()) + _LEGEND
    else:
        sizes = {"receivers": len(market.receivers), "suitors": len(courtships.items), "groups": len(claim.groups)}
        picture = said(market, "large graph", "summary", **sizes)
    free = np.flatnonzero((market.loads(claim.target) < market.capacities) & (counts > 0)).tolist()
    reasons = [("closed group", claim.groups[number]) for number in range(min(len(claim.groups), _MOST_ROWS))]
    reasons += [("free seat", [receiver]) for receiver in free[:_MOST_ROWS]]
    rows = [(reason, names(market.receivers, members), f"{counts[members].min():,}") for reason, members in reasons]
    headers = ("reason", market.receivers.noun.many, "shortest blacklist")
    listing = table(headers, rows, len(claim.groups) + len(free) - len(rows)) if rows else said(market, "no blacklist")
    return section("why", "Why each blacklist is needed", said(market, "why"), picture, listing)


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
    return section(
        "totals",
        "Against the baselines",
        table(("lists", f"{claim.market.proposers.noun.many} blacklisted in all"), rows),
    )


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
    w, note = market.receivers.noun, said(market, "list key", green=GREEN)
    headers = [w, *([] if market.receiver_lists is None else ["true list"]), "submitted list", "blacklist"]
    listing = table(headers, rows, len(market.receivers) - len(rows))
    return section("lists", f"The {possessive(w.many)} lists", note, listing)


def run(claim: BlacklistClaim, nights: Callable[[], list[Night]]) -> str:
    market, target = claim.market, claim.target.tolist()
    proposals = int(market.target_positions(claim.target).sum() + (claim.target != NOBODY).sum())
    if max(len(market.proposers), len(market.receivers)) > _STEPPED_PROPOSERS or proposals > _STEPPED_PROPOSALS:
        return section("run", "The run, night by night", said(market, "long run", "summary", count=proposals))
    windows: list[list[int]] = [[] for _ in range(len(market.receivers))]
    steps = []
    for night in nights():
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
        steps.append(table((market.receivers.noun, "newly asked by", "rejects", "holds"), rows))
    return section("run", "The run, night by night", _stepper(market, "Night", steps))


def seasons_of(claim: DivorceClaim) -> str:
    market = claim.market
    steps = []
    for season in seasons.replay(market, claim.profile, claim.plan)[1]:
        opening = said(market, "first season")
        if season.divorce:
            m, w = names(market.proposers, season.divorce[:1]), names(market.receivers, season.divorce[1:])
            opening = said(market, "divorce", proposer=m, receiver=w)
        rows = [
            (
                names(market.proposers, [m]),
                "nobody" if w == NOBODY else names(market.receivers, [w], "", [claim.target[m]]),
            )
            for m, w in list(season.moves.items())[:_MOST_ROWS]
        ]
        steps.append(opening + table(("who moves", "ends with"), rows, len(season.moves) - len(rows)))
    shown = steps[:_STEPPED_PROPOSALS]
    cut = said(market, "many seasons", "summary", shown=len(shown), count=len(steps)) * (len(steps) > len(shown))
    return section("run", "The run, season by season", cut, _stepper(market, "Season", shown))


def _stepper(market: Market, unit: str, steps: list[str]) -> str:
    """Every step is in the page, so that it still reads without scripts."""
    if not steps:
        return said(market, "no run")
    controls = (
        '<div id="controls" hidden><button id="previous">Previous</button>'
        f'<input id="step" type="range" min="1" max="{len(steps)}" value="1" aria-label="{unit}">'
        '<button id="next">Next</button></div>'
    )
    return controls + "".join(
        f'<div class="step"><h3>{unit} {number} of {len(steps)}</h3>{step}</div>'
        for number, step in enumerate(steps, 1)
    )
