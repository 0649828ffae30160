"""Output that several commands share."""

from __future__ import annotations

import json
from collections.abc import Iterator
from typing import TYPE_CHECKING, Any

from matchproof.cli.answer import YES, Answer, pairs_text
from matchproof.market.formats.json_text import json_pieces
from matchproof.market.wording import SHOWN, some

if TYPE_CHECKING:
    from matchproof import CheckResult, Market
    from matchproof.market.names import Name
    from matchproof.market.profile import Profile


def blacklist_lines(market: Market, profile: Profile) -> Iterator[str]:
    receivers = profile.blacklist_sizes().nonzero()[0].tolist()
    if not receivers:
        yield "  Nobody is blacklisted."
    for receiver in receivers[:SHOWN]:
        refused = market.proposers.named(profile.blacklist_of(receiver))
        yield f"  {market.receivers[receiver]} blacklists {some(refused)}"
    if len(receivers) > SHOWN:
        yield f"  ... and {len(receivers) - SHOWN:,} more blacklists (--json gives them all)"


def evidence_lines(result: CheckResult, target: dict[Name, Name | None] | None = None) -> Iterator[str]:
    for label, pairs in (
        ("Blocking pairs", result.blocking_pairs),
        ("Matched but unacceptable", result.unacceptable_pairs),
    ):
        if pairs:
            yield f"{label}: {some(pairs_text(pairs[:SHOWN]), len(pairs))}"
    if result.other_matching is not None:
        moved = [(m, w) for m, w in result.other_matching.items() if target is None or target[m] != w]
        yield f"Another stable matching{' differs in' if target else ''}: {some(pairs_text(moved))}"


def written_lines(*paths: str | None) -> Iterator[str]:
    if written := [path for path in paths if path]:
        yield f"Wrote {' and '.join(written)}."


def deliver(market: Market, output: str | None) -> Answer:
    from matchproof.market.formats.markets import market_document
    from matchproof.market.formats.writer import require_writable_size, write_market

    if output is None:
        require_writable_size(market)
        document = market_document(market)
        # Escaped to ASCII, so that the text is the same JSON whatever the terminal's encoding.
        return Answer(YES, lambda: document, lambda: "".join(json_pieces(document, json.dumps)).splitlines())
    write_market(market, output)
    summary = {"written": output, "proposers": len(market.proposers), "receivers": len(market.receivers)}
    return Answer(
        YES,
        lambda: summary,
        lambda: ["Wrote {written}: {proposers} proposers, {receivers} receivers.".format(**summary)],
    )


def choices_line(choices: dict[str, int]) -> str:
    later = sum(count for key, count in choices.items() if key.isdecimal() and int(key) > 3)
    parts = [f"{choices.get(str(n), 0):,} {word}" for n, word in enumerate(("first", "second", "third"), 1)]
    parts += [f"{later:,} later", *(f"{choices[key]:,} {key}" for key in ("unlisted", "unmatched") if key in choices)]
    return f"Choices obtained: {', '.join(parts)}."


def provenance_data(market: Market) -> dict[str, Any]:
    records = {"priorities": market.priorities, "tie_breaking": market.tie_breaking}
    return {key: vars(record) for key, record in records.items() if record}
