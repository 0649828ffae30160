"""The suitor graph as SVG: each closed group is a ring, and everyone else stands in one more."""

import math
from collections.abc import Sequence
from html import escape

from matchproof.market.claims import BlacklistClaim
from matchproof.market.model import NOBODY, Market

_WIDTH = 900
_NODE = 19
_LONGEST_LABEL = 6

Point = tuple[float, float]


def suitor_graph(claim: BlacklistClaim, suitors: Sequence[Sequence[int]]) -> str:
    market, target = claim.market, claim.target.tolist()
    groups = claim.groups.tolist()
    grouped = {receiver for group in groups for receiver in group}
    others = [receiver for receiver in range(len(market.receivers)) if receiver not in grouped]
    rings = [*groups, others] if others else groups
    places, frames, height = _layout(rings)

    parts = []
    for ring, (x, y, radius) in zip(groups, frames, strict=False):
        caption = f"closed group: needs {min(len(suitors[receiver]) for receiver in ring)}"
        parts.append(f'<circle class="group" cx="{x:.0f}" cy="{y:.0f}" r="{radius:.0f}"/>')
        parts.append(f'<text class="caption" x="{x:.0f}" y="{y + radius + 18:.0f}">{caption}</text>')
    free = market.loads(claim.target) < market.capacities
    for receiver, (x, y) in places.items():
        rank, refused = claim.profile.ranking(receiver), set(claim.profile.blacklist_of(receiver))
        favourite = min((m for m in suitors[receiver] if m not in refused), key=rank, default=NOBODY)
        name = str(market.receivers[receiver])
        for suitor in sorted(suitors[receiver], key=lambda m: m == favourite):
            if target[suitor] != NOBODY:
                style = "refused" if suitor in refused else "pointer" if suitor == favourite else "plain"
                note = f"{market.proposers[suitor]} prefers {name} to {market.receivers[target[suitor]]}"
                parts.append(_arrow((x, y), places[target[suitor]], style, note))
    for receiver, (x, y) in places.items():
        styles = ["blacklister" * bool(claim.profile.blacklist_of(receiver)), "free" * bool(free[receiver])]
        helped = any(target[suitor] == NOBODY for suitor in suitors[receiver])
        parts.append(_node((x, y), str(market.receivers[receiver]), " ".join(styles), helped))
    return _picture(parts, f"0 0 {_WIDTH} {height:.0f}", "The suitor graph")


def cycle_graph(market: Market, cycle: Sequence[tuple[int, int]]) -> str:
    """Receivers in a ring, each with the suitor whom she would keep. The first is the liar."""
    ring = [receiver for receiver, _ in cycle]
    places, ((x, _, radius),), height = _layout([ring])
    parts = [
        _arrow(places[w], places[following], "pointer" if place else "refused", f"would keep {market.proposers[m]}")
        for place, ((w, m), following) in enumerate(zip(cycle, [*ring[1:], ring[0]], strict=True))
    ]
    parts += [
        _node(places[w], str(market.receivers[w]), "" if place else "blacklister") for place, w in enumerate(ring)
    ]
    return _picture(parts, f"{x - radius:.0f} 0 {2 * radius:.0f} {height - 26:.0f}", "The cycle that the lie breaks")


def winners_graph(names: Sequence[str], notes: Sequence[str]) -> str:
    """Proposers in a ring, each of whom won a tie against the next."""
    ring = list(range(len(names)))
    places, ((x, _, radius),), height = _layout([ring])
    parts = [_arrow(places[k], places[(k + 1) % len(ring)], "pointer", notes[k]) for k in ring]
    parts += [_node(places[k], names[k], "") for k in ring]
    return _picture(parts, f"{x - radius:.0f} 0 {2 * radius:.0f} {height - 26:.0f}", "The cycle of won ties")


def _node(place: Point, name: str, style: str, helped: bool = False) -> str:
    label = name if len(name) <= _LONGEST_LABEL else name[: _LONGEST_LABEL - 1] + "…"
    return (
        f'<g class="node {style}" transform="translate({place[0]:.0f} {place[1]:.0f})"><title>{escape(name)}</title>'
        f'<circle r="{_NODE}"/><text class="{"long" if len(label) > 4 else "short"}">{escape(label)}</text>'
        + ('<circle class="helped" cx="14" cy="-14" r="5"/>' if helped else "")
        + "</g>"
    )


def _picture(parts: list[str], view: str, title: str) -> str:
    markers = "".join(
        f'<marker id="{style}" class="{style}" viewBox="0 0 10 10" refX="9" refY="5" markerWidth="9" markerHeight="9" '
        'markerUnits="userSpaceOnUse" orient="auto"><path d="M0 0L10 5L0 10z"/></marker>'
        for style in ("plain", "pointer", "refused")
    )
    return f'<svg viewBox="{view}" role="img" aria-label="{title}"><defs>{markers}</defs>{"".join(parts)}</svg>'


def _layout(rings: list[list[int]]) -> tuple[dict[int, Point], list[tuple[float, float, float]], float]:
    """Each receiver's place, each ring's centre and outer radius, and the height. Rings fill centred rows."""
    rows: list[list[tuple[list[int], float]]] = [[]]
    for ring in rings:
        outer = _NODE + 16 + (0.0 if len(ring) == 1 else max(58.0, 18.0 * min(len(ring), 6), 11.0 * len(ring)))
        if sum(2 * radius + 30 for _, radius in rows[-1]) + 2 * outer > _WIDTH and rows[-1]:
            rows.append([])
        rows[-1].append((ring, outer))
    places, frames, top = {}, [], 4.0
    for row in rows:
        tallest = max((radius for _, radius in row), default=0.0)
        left = (_WIDTH - sum(2 * radius + 30 for _, radius in row)) / 2 + 15
        for ring, outer in row:
            x, y, inner = left + outer, top + tallest, outer - _NODE - 16
            frames.append((x, y, outer))
            for index, receiver in enumerate(ring):
                angle = 2 * math.pi * index / len(ring)
                places[receiver] = (x + inner * math.sin(angle), y - inner * math.cos(angle))
            left += 2 * outer + 30
        top += 2 * tallest + 30
    return places, frames, top


def _arrow(start: Point, end: Point, style: str, note: str) -> str:
    """Bowed to one side, so that an arrow and its reverse do not overlap."""
    bend = ((start[0] + end[0]) / 2 + (end[1] - start[1]) * 0.12, (start[1] + end[1]) / 2 - (end[0] - start[0]) * 0.12)

    def rim(centre: Point) -> str:
        step = (_NODE + 2) / math.dist(centre, bend)
        return f"{centre[0] + (bend[0] - centre[0]) * step:.0f} {centre[1] + (bend[1] - centre[1]) * step:.0f}"

    path = f"M{rim(start)}Q{bend[0]:.0f} {bend[1]:.0f} {rim(end)}"
    return f'<path class="edge {style}" marker-end="url(#{style})" d="{path}"><title>{escape(note)}</title></path>'
