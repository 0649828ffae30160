"""The commands `check`, `verify` and `solve`."""

from argparse import Namespace
from collections.abc import Iterator
from dataclasses import asdict
from typing import Any

from matchproof.api.checking import CheckResult, check, solve
from matchproof.api.verifying import verify
from matchproof.cli.answer import SHOWN, UNDECIDED, YES, Answer, checker_text, pairs_text, some, status_of
from matchproof.cli.inputs import market_from
from matchproof.market.names import Name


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


def run_check(options: Namespace) -> Answer:
    market = market_from(options)
    result = check(market, engine=options.engine, timeout=options.timeout, emit=options.emit)

    def lines() -> Iterator[str]:
        if result.unique:
            yield "The matching is stable, and it is the only stable matching."
        else:
            yield ("The matching is stable, but not the only one." if result.stable else "The matching is not stable.")
        assert market.matching is not None
        yield from evidence_lines(result, market.name_matching(market.matching))
        yield f"Checked by {checker_text(result.checked_by)}."
        if options.emit:
            yield f"Wrote the evidence to {options.emit}."

    return Answer(status_of(result.unique), lambda: vars(result), lines)


def run_verify(options: Namespace) -> Answer:
    result = verify(options.certificate, engine=options.engine, timeout=options.timeout)

    def lines() -> Iterator[str]:
        if result.verified:
            yield f"Verified: {result.claim}."
        else:
            yield f"Rejected: {'; '.join(result.problems)}."
        if result.evidence is not None:
            yield from evidence_lines(result.evidence)
        yield f"Checked by {checker_text(result.checked_by)}."

    return Answer(status_of(result.verified), lambda: asdict(result), lines)


def run_solve(options: Namespace) -> Answer:
    result = solve(
        market_from(options),
        optimal_for=options.optimal_for,
        all=options.all,
        limit=options.limit,
        trace=options.trace,
        timeout=options.timeout,
    )

    def data() -> dict[str, Any]:
        if options.all:
            found = {"matchings": result.matchings, "complete": result.complete, "limit": options.limit}
        else:
            found = {"matching": result.matching}
        nights = {} if result.nights is None else {"nights": [vars(night) for night in result.nights]}
        return {**found, **nights, "checked_by": result.checked_by}

    def lines() -> Iterator[str]:
        for number, night in enumerate(result.nights or (), 1):
            events = [f"{m} proposes to {w}" for m, w in night.proposals] + [
                f"{w} rejects {m}" for m, w in night.rejections
            ]
            yield f"Night {number}: {'; '.join(events)}"
        if result.matchings is None:
            yield f"The stable matching best for the {options.optimal_for}:"
            yield from (f"  {pair}" for pair in pairs_text(result.matching.items()))
        else:
            count = len(result.matchings)
            yield (
                f"All stable matchings ({count}):"
                if result.complete
                else f"Stopped at --limit {count}; there are more:"
            )
            yield from (f"  {', '.join(pairs_text(matching.items()))}" for matching in result.matchings)
        yield f"Stability checked by {result.checked_by}."

    return Answer(UNDECIDED if result.complete is False else YES, data, lines)
