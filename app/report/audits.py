"""The page of an audit."""

import json

import numpy as np

from matchproof.api import results
from matchproof.api.auditing import AuditResult, findings
from matchproof.market.formats.files import FilePath
from matchproof.market.formats.saving import write_atomically
from matchproof.market.lists import Lists
from matchproof.market.model import NOBODY
from matchproof.market.profile import REFUSED
from matchproof.report.frame import framed
from matchproof.report.markup import bar, names, section, table
from matchproof.verifier.stability.ties import Standing

_MOST_CHOICES, _MOST_RECEIVERS = 10, 1000
_CHECKERS = {
    "z3": "the direct engine, with Z3 agreeing over all ways of breaking the ties",
    "direct": "the direct engine",
}
_LOOKUP = """<p><label>Name <input id="who" type="search" autocomplete="off" spellcheck="false"></label></p>
<div id="told" aria-live="polite"></div><noscript><p>Looking up a name needs scripts.</p></noscript>
<p class="quiet">This page holds every proposer's better choices, so share it only as you would their lists.</p>"""


def write_audit_page(result: AuditResult, path: FilePath) -> None:
    standing, (headline, *sentences) = result._standing, findings(result)
    data = json.dumps(_lookup_data(standing), separators=(",", ":")).replace("<", "\\u003c")
    body = [
        section("choices", "Which choice the proposers got", _chart(result.choices)),
        section(
            "lookup", "Look up a participant", _LOOKUP, f'<script id="data" type="application/json">{data}</script>'
        ),
        section("cutoffs", "Seats and cut-offs", *_cutoffs(standing)),
    ]
    verdict = (result.reachable, headline.removesuffix("."), " ".join(sentences), _CHECKERS[result.checked_by])
    write_atomically(path, [framed(standing.tied.market, *verdict, body, "lookup.js")])


def _chart(choices: dict[str, int]) -> str:
    counts: dict[str, int] = {}
    for key, count in choices.items():
        label = key if not key.isdecimal() else f"choice {key}" if int(key) <= _MOST_CHOICES else "a later choice"
        counts[label] = counts.get(label, 0) + count
    everyone, most = max(sum(counts.values()), 1), max(counts.values())
    rows = [
        (label, f'{bar(count, most)} <span class="quiet">({count / everyone:.0%})</span>')
        for label, count in counts.items()
    ]
    return table(("got", "proposers"), rows)


def _cutoffs(standing: Standing) -> tuple[str, str]:
    market = standing.tied.market
    turned_away = np.bincount(standing.receivers[standing.better], minlength=len(market.receivers))
    rows = [
        (
            names(market.receivers, [w], "out" * (w in standing.overfull)),
            f"{standing.loads[w]:,} of {market.capacities[w]:,}",
            '<span class="quiet">none</span>' if cutoff is None else f"{cutoff:,}",
            f"{turned_away[w]:,}",
        )
        for w, cutoff in enumerate(results.cutoffs(standing)[:_MOST_RECEIVERS])
    ]
    note = (
        "<p>A full receiver's cut-off is the priority of the last proposer whom she took. Priority 1 is her best, and "
        "tied proposers share a number. A receiver with a free seat has no cut-off.</p>"
    )
    headers = ("receiver", "seats filled", "cut-off", "would rather be with her")
    return note, table(headers, rows, len(market.receivers) - len(rows))


def _lookup_data(standing: Standing) -> dict[str, object]:
    """For each proposer his partner and choice, and then four numbers for each receiver whom he prefers."""
    market, entries = standing.tied.market, np.flatnonzero(standing.better)
    priority = np.where(standing.priority == REFUSED, -1, standing.priority)
    columns = (standing.receivers[entries], standing.tied.proposer_tiers[entries] + 1, priority[entries] + 1)
    numbers = np.stack((*columns, results.reasons(standing, entries)), axis=1)
    wishes = Lists.from_lengths(
        4 * np.bincount(standing.proposers[entries], minlength=len(market.proposers)), numbers.ravel()
    )
    got = zip(standing.tied.partners.tolist(), standing.choice.tolist(), wishes.tolist(), strict=True)
    return {
        "sentences": results.SENTENCES,
        "reasons": results.REASONS,
        "proposers": list(map(str, market.proposers.names)),
        "receivers": list(map(str, market.receivers.names)),
        "cutoffs": results.cutoffs(standing),
        "seats": [results.receiver_sentence(standing, w) for w in range(len(market.receivers))],
        "got": [[None if w == NOBODY else w, None if tier == REFUSED else tier + 1, *row] for w, tier, row in got],
    }
