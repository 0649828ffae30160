"""The commands `force` and `search`."""

from argparse import Namespace
from collections.abc import Iterator
from typing import Any

import numpy as np

from matchproof.api.forcing import ForceResult, force
from matchproof.cli.answer import SHOWN, Answer, checker_text, some, status_of
from matchproof.cli.inputs import market_from, require_outputs
from matchproof.cli.stability import evidence_lines
from matchproof.market.errors import located
from matchproof.market.model import Market
from matchproof.market.profile import Profile


def _blacklist_lines(market: Market, profile: Profile) -> Iterator[str]:
    receivers = np.flatnonzero(profile.blacklist_sizes()).tolist()
    if not receivers:
        yield "  Nobody is blacklisted."
    for receiver in receivers[:SHOWN]:
        refused = market.proposers.named(profile.blacklist_of(receiver))
        yield f"  {market.receivers[receiver]} blacklists {some(refused)}"
    if len(receivers) > SHOWN:
        yield f"  ... and {len(receivers) - SHOWN:,} more blacklists (--json gives them all)"


def _written(*paths: str | None) -> Iterator[str]:
    if written := [path for path in paths if path]:
        yield f"Wrote {' and '.join(written)}."


def run_force(options: Namespace) -> Answer:
    require_outputs(options)
    market = market_from(options, to_force=True)
    result = force(market, method=options.method, engine=options.engine, timeout=options.timeout)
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
            yield from _blacklist_lines(market, result._claim.profile)
            yield f"Total {result.total:,} ({_comparisons(result, market)})."
            yield (
                "Minimal: no lists force it with less."
                if result.minimal
                else f"Not minimal: the least total is {result.lower_bound:,}."
            )
        yield f"Checked by {checker_text(result.checked_by)}."
        if result.verified:
            yield from _written(options.output, options.lists)

    return Answer(status_of(result.verified), data, lines)


def _comparisons(result: ForceResult, market: Market) -> str:
    if result.paper_bound is None:
        parts = ["the paper has no bound for capacities"]
    elif result.matched_total == result.total:
        parts = [f"the paper's bound {result.paper_bound:,}"]
    else:
        parts = [f"{result.matched_total:,} by matched receivers, for whom the paper's bound is {result.paper_bound:,}"]
    failure = "needs true lists" if market.receiver_lists is None else "cannot force it"
    parts += [f"{name} {failure if total is None else format(total, ',')}" for name, total in result.baselines.items()]
    return "; ".join(parts)


def run_search(options: Namespace) -> Answer:
    from matchproof.api.searching import SearchInterrupt, search

    require_outputs(options)
    market = market_from(options, to_force=True)
    limits = {key: getattr(options, key) for key in ("at_most", "max_blacklists", "max_longest", "pattern")}
    try:
        result = search(
            market,
            level=options.level,
            timeout=options.timeout,
            max_memory=options.max_memory,
            emit=options.emit,
            **limits,
        )
    except SearchInterrupt as interrupt:
        result = interrupt.result
    if result.found and options.lists:
        result.save_lists(options.lists)
    asked = [
        f"--{key.replace('_', '-')} {some(v) if isinstance(v, list) else v}"
        for key, v in limits.items()
        if v is not None
    ]
    within = f" within {' '.join(asked)}" if asked else ""

    def lines() -> Iterator[str]:
        if result.undecided:
            yield f"Undecided: {result.undecided}."
            reached = "no profile was found" if result.upper_bound is None else f"{result.upper_bound} is enough"
            yield f"So far{within}: the total is at least {result.lower_bound}, and {reached}."
        elif result.minimum is not None:
            below = f": a profile has it, and none has {result.minimum - 1} or less" if result.minimum else ""
            yield f"The least total{within} is {result.minimum}{below}."
        else:
            yield f"{'A' if result.found else 'No'} profile forces the target{within}."
        if result._best is not None:
            yield from _blacklist_lines(market, result._best)
            yield "That profile was rechecked for uniqueness by z3."
        yield f"Level {result.level} assumes {result.assumes}."
        yield from _written(options.lists if result.found else None, None if result.undecided else options.emit)

    keys = ("minimum", "found", "lower_bound", "upper_bound", "undecided", "blacklists", "lists", "level", "assumes")
    return Answer(status_of(result.found), lambda: {key: getattr(result, key) for key in keys}, lines)
