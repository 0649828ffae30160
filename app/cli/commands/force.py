"""The command `force`."""

from __future__ import annotations

from argparse import Namespace
from collections.abc import Iterator
from typing import Any

import matchproof
from matchproof.cli.answer import Answer, checker_text, status_of
from matchproof.cli.inputs import add_market, market_from, require_outputs
from matchproof.cli.options import Commands, add_engine, command
from matchproof.cli.outputs import blacklist_lines, evidence_lines, written_lines
from matchproof.market.errors import located
from matchproof.market.wording import counted


def add(commands: Commands) -> None:
    parser = command(
        commands,
        "force MARKET [--target T] [-o CERT]",
        run,
        "build lists that make the target the only stable matching",
        "force market.json --target receiver-optimal -o cert.json",
        "force students.csv --capacities seats.csv --target wanted.csv --lists forced.json",
    )
    add_market(parser)
    parser.add_argument(
        "--method", choices=["optimal", "paper", "truncation", "naive"], default="optimal", help="default: optimal"
    )
    parser.add_argument("-o", "--output", metavar="CERT", help="write a certificate for verify")
    parser.add_argument("--lists", metavar="FILE", help="write the market with the new lists (.json, .csv or .tsv)")
    add_engine(parser)


def run(options: Namespace) -> Answer:
    require_outputs(options)
    market = market_from(options, to_force=True)
    result = matchproof.force(market, method=options.method, engine=options.engine, timeout=options.timeout)
    if result.verified and options.lists:
        result.save_lists(options.lists)
    if result.verified and options.output:
        result.save(options.output)

    def data() -> dict[str, Any]:
        keys = ("blacklists", "total", "lower_bound", "verified", "checked_by", "minimal", "method", "groups")
        with located(market.source):
            found = {
                key: getattr(result, key)
                for key in (*keys, "matched_total", "paper_bound", "baselines", "already_unique")
            }
        return found if result.verified else {**found, "evidence": vars(result.evidence)}

    def lines() -> Iterator[str]:
        if not result.verified:
            yield "The target cannot be forced by truncation; --method optimal can force it. With the lists cut:"
            yield from evidence_lines(result.evidence, result.target)
        else:
            yield "Forced: the target is the only stable matching."
            yield from blacklist_lines(market, result._claim.profile)
            yield from _size_lines(result, market)
        yield f"Checked by {checker_text(result.checked_by)}."
        if result.verified:
            yield from written_lines(options.output, options.lists)

    return Answer(status_of(result.verified), data, lines)


def _size_lines(result: matchproof.ForceResult, market: matchproof.Market) -> Iterator[str]:
    total = f"The blacklists hold {counted(result.total, 'name')} in all."
    if result.minimal:
        yield f"{total} That is minimal: no lists force the target with fewer."
    else:
        yield f"{total} That is not minimal: the least is {result.lower_bound:,}."
    if result.already_unique:
        yield "The true lists already make the target the only stable matching, so nobody need change hers."
    yield "For comparison:"
    if result.paper_bound is not None and result.matched_total == result.total:
        yield f"  The paper proves that such a market never needs more than {result.paper_bound:,}."
    elif result.paper_bound is not None:
        hold, bound = f"{result.matched_total:,}", f"{result.paper_bound:,}"
        yield f"  The matched receivers' blacklists hold {hold}, and by the paper never need more than {bound}."
    if (truncation := result.baselines["truncation"]) is not None:
        yield f"  Cutting each true list short (truncation) would blacklist {truncation:,}."
    elif market.receiver_lists is not None:
        yield "  Cutting each true list short would not do: truncation cannot force it."
    yield f"  Listing only the target partners (naive) would blacklist {result.baselines['naive']:,}."
