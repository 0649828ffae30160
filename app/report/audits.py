"""The page of an audit."""

import json
from collections.abc import Mapping, Sequence
from itertools import islice

import numpy as np

from matchproof.market.lists import Lists
from matchproof.market.model import NOBODY, Market
from matchproof.market.names import Name
from matchproof.market.profile import REFUSED
from matchproof.report.frame import framed
from matchproof.report.graph import winners_graph
from matchproof.report.markup import bar, names, said, section, table
from matchproof.verifier.stability import lots
from matchproof.verifier.stability.ties import Standing
from matchproof.words import audits
from matchproof.words.common import Facts

_MOST_CHOICES, _MOST_RECEIVERS, _LONGEST_RING = 10, 1000, 30
_BOX = """<p><label>Name <input id="who" type="search" autocomplete="off" spellcheck="false"></label></p>
<div id="told" aria-live="polite"></div>"""


def audit_page(standing: Standing, result: Facts, one_lottery: bool = False) -> str:
    market = standing.tied.market
    headline, *sentences = [*audits.findings(market, result, one_lottery), *audits.lottery_checker(result)]
    yes, checker = bool(audits.verdict_of(result, one_lottery)), f"{result['checked_by']} audit"
    body = audit_sections(standing, result)
    return framed(market, yes, headline.removesuffix("."), " ".join(sentences), checker, body, "lookup.js")


def audit_sections(standing: Standing, result: Facts) -> list[str]:
    """Of the result, this needs only what it says of lotteries."""
    market = standing.tied.market
    data = json.dumps(_lookup_data(standing), separators=(",", ":")).replace("<", "\\u003c")
    lookup = [_BOX, f"<noscript>{said(market, 'no scripts')}</noscript>", said(market, "private", "quiet")]
    whom = market.proposers.noun.many
    return [
        *([_differences(standing, result["differences"])] if result["differences"] else []),
        *([_cycle(market, result["lottery_cycle"])] if result["lottery_cycle"] else []),
        section("choices", f"Which choice the {whom} got", _chart(lots.choice_counts(standing), whom)),
        section(
            "lookup", "Look up a participant", *lookup, f'<script id="data" type="application/json">{data}</script>'
        ),
        section("cutoffs", "Seats and cut-offs", said(market, "cut-offs"), _cutoffs(standing)),
    ]


def _differences(standing: Standing, moved: Mapping[Name, Name | None]) -> str:
    market, rows = standing.tied.market, []
    for name, due in islice(moved.items(), _MOST_RECEIVERS):
        m = market.proposers.number(name)
        places = (int(standing.tied.partners[m]), NOBODY if due is None else market.receivers.number(due))
        rows.append(
            [
                names(market.proposers, [m]),
                *("nothing" if w == NOBODY else names(market.receivers, [w]) for w in places),
            ]
        )
    listed = table((market.proposers.noun, "got", "the lottery gives"), rows, len(moved) - len(rows))
    return section("differences", "Against the published lottery", said(market, "differences"), listed)


def _cycle(market: Market, cycle: Sequence[tuple[Name, Name]]) -> str:
    steps = [(a, at, b) for (a, at), (b, _) in zip(cycle, [*cycle[1:], cycle[0]], strict=True)]
    sides = (market.proposers, market.receivers, market.proposers)
    rows = [[names(side, [side.number(name)]) for side, name in zip(sides, step, strict=True)] for step in steps]
    notes = [f"won a tie at {at}" for _, at, _ in steps]
    ring = winners_graph([str(a) for a, _ in cycle], notes) if len(cycle) <= _LONGEST_RING else ""
    told = f'<div class="cycle">{ring}{table(("winner", "of a tie at", "against"), rows)}</div>'
    return section("lottery", "Why no one lottery gives it", said(market, "lottery cycle"), told)


def _chart(choices: dict[str, int], whom: str) -> str:
    counts: dict[str, int] = {}
    for key, count in choices.items():
        label = key if not key.isdecimal() else f"choice {key}" if int(key) <= _MOST_CHOICES else "a later choice"
        counts[label] = counts.get(label, 0) + count
    everyone, most = max(sum(counts.values()), 1), max(counts.values())
    rows = [
        (label, f'{bar(count, most)} <span class="quiet">({count / everyone:.0%})</span>')
        for label, count in counts.items()
    ]
    return table(("got", whom), rows)


def _cutoffs(standing: Standing) -> str:
    market = standing.tied.market
    turned_away = np.bincount(standing.receivers[standing.better], minlength=len(market.receivers))
    numbers = [f", lottery number {number}" if number else "" for number in lots.last_numbers(standing)]
    rows = [
        (
            names(market.receivers, [w], "out" * (w in standing.overfull)),
            f"{standing.loads[w]:,} of {market.capacities[w]:,}",
            '<span class="quiet">none</span>' if cutoff is None else f"{cutoff:,}{numbers[w]}",
            f"{turned_away[w]:,}",
        )
        for w, cutoff in enumerate(lots.cutoffs(standing)[:_MOST_RECEIVERS])
    ]
    headers = (market.receivers.noun, "seats filled", "cut-off", "would rather be there")
    return table(headers, rows, len(market.receivers) - len(rows))


def _lookup_data(standing: Standing) -> dict[str, object]:
    """For each proposer his partner and choice, and then five numbers for each receiver whom he prefers."""
    market, entries = standing.tied.market, np.flatnonzero(standing.better)
    priority = np.where(standing.priority == REFUSED, -1, standing.priority)
    columns = (standing.receivers[entries], standing.tied.proposer_tiers[entries] + 1, priority[entries] + 1)
    lottery, last = standing.tied.lottery, lots.last_numbers(standing)
    drawn = lots.draws(standing)[entries] if lottery else np.zeros_like(entries)
    numbers = np.stack((*columns, lots.reasons(standing, entries), drawn), axis=1)
    wishes = Lists.from_lengths(
        5 * np.bincount(standing.proposers[entries], minlength=len(market.proposers)), numbers.ravel()
    )
    got = zip(standing.tied.partners.tolist(), standing.choice.tolist(), wishes.tolist(), strict=True)
    return {
        "sentences": audits.templates(market),
        "reasons": lots.REASONS,
        "proposers": list(map(str, market.proposers.names)),
        "receivers": list(map(str, market.receivers.names)),
        "cutoffs": lots.cutoffs(standing),
        "numbers": list(map(lottery.text, range(len(lottery.numbers)))) if lottery else [],
        "shared": lots.shared_numbers(standing) if lottery else [],
        "last": last,
        "seats": [
            audits.of_receiver(market, w, filled, lots.last_priority(standing, w), last[w])
            for w, filled in enumerate(standing.loads.tolist())
        ],
        "got": [[None if w == NOBODY else w, None if tier == REFUSED else tier + 1, *row] for w, tier, row in got],
    }
