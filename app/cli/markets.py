"""The commands that write a market or a page about one: `generate`, `convert` and `report`."""

import json
from argparse import Namespace

from matchproof.api.generating import generate_random, generate_tight
from matchproof.cli.answer import YES, Answer, status_of
from matchproof.cli.inputs import market_from, require_outputs
from matchproof.market.formats.json_text import json_pieces
from matchproof.market.formats.markets import market_document
from matchproof.market.formats.writer import require_writable_size, write_market
from matchproof.market.model import Market


def _deliver(market: Market, output: str | None) -> Answer:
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


def run_random(options: Namespace) -> Answer:
    require_outputs(options)
    market = generate_random(
        options.size, receivers=options.receivers, length=options.length, capacity=options.capacity, seed=options.seed
    )
    return _deliver(market, options.output)


def run_tight(options: Namespace) -> Answer:
    require_outputs(options)
    given = (entry.partition(":") for entry in options.blacklist)
    market = generate_tight(
        options.sizes,
        couples=options.couples,
        helped=options.helped,
        unmatched_proposers=options.unmatched_proposers,
        unmatched_receivers=options.unmatched_receivers,
        blacklists={name: refused.split(",") if refused else [] for name, _, refused in given},
    )
    return _deliver(market, options.output)


def run_convert(options: Namespace) -> Answer:
    require_outputs(options)
    return _deliver(market_from(options), options.output)


def run_report(options: Namespace) -> Answer:
    from matchproof.report.page import is_certificate_file, write_report

    require_outputs(options)
    if is_certificate_file(options.market):
        result = write_report(options.market, options.output, options.target)
    else:
        result = write_report(market_from(options, to_force=True), options.output)
    data = {"written": options.output, "verified": result.verified, "checked_by": result.checked_by}
    verdict = f"Verified: {result.claim}." if result.verified else f"Rejected: {'; '.join(result.problems)}."
    return Answer(status_of(result.verified), lambda: data, lambda: [verdict, f"Wrote {options.output}."])
