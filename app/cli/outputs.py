"""Output that several commands share."""

from __future__ import annotations

from typing import TYPE_CHECKING, Any

from matchproof.cli.answer import YES, Answer
from matchproof.words.common import market_written

if TYPE_CHECKING:
    from matchproof import Market


def deliver(market: Market, output: str | None) -> Answer:
    from matchproof.market.formats.json_writing import json_pieces
    from matchproof.market.formats.markets import market_document, require_writable_size
    from matchproof.reading.writer import write_market

    if output is None:
        require_writable_size(market)
        document = market_document(market)
        # Escaped to ASCII, so that the text is the same JSON whatever the terminal's encoding.
        return Answer(YES, lambda: document, lambda: "".join(json_pieces(document, ascii_only=True)).splitlines())
    write_market(market, output)
    summary = {"written": output, "proposers": len(market.proposers), "receivers": len(market.receivers)}
    return Answer(YES, lambda: summary, lambda: [market_written(market, output)])


def provenance_data(market: Market) -> dict[str, Any]:
    records = {"priorities": market.priorities, "tie_breaking": market.tie_breaking}
    return {key: vars(record) for key, record in records.items() if record}
