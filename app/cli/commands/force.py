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
            found = {key: getattr(result, key) for key in (*keys, "matched_total", "paper_bound", "baselines")}
        return found if result.verified else {**found, "evidence": vars(result.evidence)}

    def lines() -> Iterator[str]:
        if not result.verified:
            yield "The target cannot be forced by truncation; --method optimal can force it. With the lists cut:"
            yield from evidence_lines(result.evidence, result.target)
        else:
            yield "Forced: the target is the only stable matching."
            yield from blacklist_lines(market, result._claim.profile)
            yield f"Total {result.total:,} ({_comparisons(result, market)})."
            yield (
                "Minimal: no lists force it with less."
                if result.minimal
                else f"Not minimal: the least total is {result.lower_bound:,}."
            )
        yield f"Checked by {checker_text(result.checked_by)}."
        if result.verified:
            yield from written_lines(options.output, options.lists)

    return Answer(status_of(result.verified), data, lines)


def _comparisons(result: matchproof.ForceResult, market: matchproof.Market) -> str:
    if result.paper_bound is None:
        parts = ["the paper has no bound for capacities"]
    elif result.matched_total == result.total:
        parts = [f"the paper's bound {result.paper_bound:,}"]
    else:
        parts = [f"{result.matched_total:,} by matched receivers, for whom the paper's bound is {result.paper_bound:,}"]
    failure = "needs true lists" if market.receiver_lists is None else "cannot force it"
    parts += [f"{name} {failure if total is None else format(total, ',')}" for name, total in result.baselines.items()]
    return "; ".join(parts)
