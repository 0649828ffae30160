"""The page of an audit."""

import json

import numpy as np

from matchproof.market.lists import Lists
from matchproof.market.model import NOBODY
from matchproof.market.profile import REFUSED
from matchproof.report.frame import framed
from matchproof.report.markup import bar, names, said, section, table
from matchproof.verifier.stability import lots
from matchproof.verifier.stability.ties import Standing
from matchproof.words import audits
from matchproof.words.common import Facts

_MOST_CHOICES, _MOST_RECEIVERS = 10, 1000
_BOX = """<p><label>Name <input id="who" type="search" autocomplete="off" spellcheck="false"></label></p>
<div id="told" aria-live="polite"></div>"""


def audit_page(standing: Standing, result: Facts) -> str:
    market = standing.tied.market
    headline, *sentences = audits.findings(market, result)
    data = json.dumps(_lookup_data(standing), separators=(",", ":")).replace("<", "\\u003c")
    lookup = [_BOX, f"<noscript>{said(market, 'no scripts')}</noscript>", said(market, "private", "quiet")]
    whom = market.proposers.noun.many
    body = [
        section("choices", f"Which choice the {whom} got", _chart(result["choices"], whom)),
        section(
            "lookup", "Look up a participant", *lookup, f'<script id="data" type="application/json">{data}</script>'
        ),
        section("cutoffs", "Seats and cut-offs", said(market, "cut-offs"), _cutoffs(standing)),
    ]
    verdict = (result["reachable"], headline.removesuffix("."), " ".join(sentences), f"{result['checked_by']} audit")
    return framed(market, *verdict, body, "lookup.js")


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
    rows = [
        (
            names(market.receivers, [w], "out" * (w in standing.overfull)),
            f"{standing.loads[w]:,} of {market.capacities[w]:,}",
            '<span class="quiet">none</span>' if cutoff is None else f"{cutoff:,}",
            f"{turned_away[w]:,}",
        )
        for w, cutoff in enumerate(lots.cutoffs(standing)[:_MOST_RECEIVERS])
    ]
    headers = (market.receivers.noun, "seats filled", "cut-off", "would rather be there")
    return table(headers, rows, len(market.receivers) - len(rows))


def _lookup_data(standing: Standing) -> dict[str, object]:
    """For each proposer his partner and choice, and then four numbers for each receiver whom he prefers."""
    market, entries = standing.tied.market, np.flatnonzero(standing.better)
    priority = np.where(standing.priority == REFUSED, -1, standing.priority)
    columns = (standing.receivers[entries], standing.tied.proposer_tiers[entries] + 1, priority[entries] + 1)
    numbers = np.stack((*columns, lots.reasons(standing, entries)), axis=1)
    wishes = Lists.from_lengths(
        4 * np.bincount(standing.proposers[entries], minlength=len(market.proposers)), numbers.ravel()
    )
    got = zip(standing.tied.partners.tolist(), standing.choice.tolist(), wishes.tolist(), strict=True)
    return {
        "sentences": audits.templates(market),
        "reasons": lots.REASONS,
        "proposers": list(map(str, market.proposers.names)),
        "receivers": list(map(str, market.receivers.names)),
        "cutoffs": lots.cutoffs(standing),
        "seats": [
            audits.of_receiver(market, w, filled, lots.last_priority(standing, w))
            for w, filled in enumerate(standing.loads.tolist())
        ],
        "got": [[None if w == NOBODY else w, None if tier == REFUSED else tier + 1, *row] for w, tier, row in got],
    }
