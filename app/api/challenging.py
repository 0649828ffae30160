"""`challenge` and `all_markets`: other people's claims and solvers, on every small market."""

import math
import os
from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import dataclass, field, replace
from html import escape
from pathlib import Path
from typing import Any

from matchproof.api.common import MarketLike, Result, require_count, require_seconds
from matchproof.construct.enumeration import Family, market_count, markets_of
from matchproof.market import limits
from matchproof.market.errors import InputError, located
from matchproof.market.formats.files import FilePath
from matchproof.market.formats.json_writing import json_pieces
from matchproof.market.formats.markets import market_document
from matchproof.market.formats.saving import require_writable, same_file, write_atomically
from matchproof.trials import judging
from matchproof.trials.coverage import Coverage, WorstCase, coverage_of, worst_cases
from matchproof.trials.hunt import Effort, Hunt
from matchproof.trials.judging import Document, Failure, Measure, Trial
from matchproof.trials.ledger import open_ledger
from matchproof.trials.scope import MOST_A_SIDE, SIDES, WIDE_CAPACITIES, Scope, kind_of, require_among
from matchproof.trials.shrinking import smallest_failure
from matchproof.trials.subjects import InFile, InMemory, Program, Subject, joined
from matchproof.trials.watching import outcome_afresh
from matchproof.verifier.sat.ending import ending_tidily
from matchproof.words import challenges as words

Challenged = Callable[[dict[str, Any]], Any] | str

_SECONDS, _TIMEOUT = 30, 5
_SIDES_SERVED = ("proposers", "receivers", "any")


@dataclass(frozen=True)
class Sampling:
    """What the random markets were drawn from."""

    seed: int
    max_n: int
    sides: str
    lists: str
    capacities: list[int]
    with_target: bool


@dataclass(frozen=True)
class ChallengeResult(Result):
    """`survived` is no proof: it says that none of the markets tried gave a failure. It is None if `undecided`.

    Otherwise `counterexample` is the smallest market found, `problem` says what was wrong there, and `repeatable`
    whether that happened again in a fresh process. If it was `written` to a file, `command` repeats it.

    `tried` markets passed. They are those of the families in `exhausted` and `in_part`, and `sampled` more at random.
    A family has `proposers`, `receivers`, `lists` and `capacities`, and its `tried` stood for `covered` of its named
    `markets`. `largest` has `proposers`, `receivers`, `value`, `exhaustive` and `market` for each size.
    """

    survived: bool | None
    counterexample: dict[str, Any] | None = None
    problem: str | None = None
    repeatable: bool | None = None
    written: str | None = None
    command: str | None = None
    undecided: str | None = None
    tried: int = 0
    exhausted: list[Coverage] = field(default_factory=list, repr=False)
    in_part: list[Coverage] = field(default_factory=list, repr=False)
    sampled: int = 0
    sampling: Sampling | None = field(default=None, repr=False)
    largest: list[WorstCase] | None = None
    _role: str = field(default="claim", repr=False, compare=False)

    def __str__(self) -> str:
        """The answer as the command prints it."""
        return "\n".join(words.challenged(vars(self)))

    def _repr_html_(self) -> str:
        return f'<pre class="tex2jax_ignore mathjax_ignore">{escape(str(self))}</pre>'


def all_markets(
    proposers: int,
    receivers: int,
    *,
    lists: str = "complete",
    capacities: int | Iterable[int] = 1,
    with_target: bool = False,
) -> Iterator[tuple[dict[str, Any], int]]:
    """Each market of this size once up to renaming, in the JSON form, with the number of named markets it stands for.

    `lists` are "complete", "mutual" (incomplete, but whoever is listed lists back) or "any". Each receiver has any one
    of the `capacities`. `with_target` puts a target, as `matching`, in place of the receivers' lists; with complete
    lists it matches as many as fit. If there are too many, the call itself raises `TooLargeError`.

    >>> weights = [weight for market, weight in all_markets(3, 3)]
    >>> len(weights), sum(weights)
    (1300, 46656)
    """
    require_count(proposers, "the number of proposers")
    require_count(receivers, "the number of receivers")
    family = Family(int(proposers), int(receivers), kind_of(lists, capacities, with_target))
    market_count(family)
    return ((market.document(), weight) for market, weight in markets_of(family))


def challenge(
    claim: Challenged | None = None,
    *,
    solver: Challenged | None = None,
    program: str | Sequence[FilePath] | None = None,
    largest: bool = False,
    optimal_for: str | None = None,
    lists: str | None = None,
    capacities: int | Iterable[int] | None = None,
    sides: str | None = None,
    with_target: bool = False,
    max_n: int = 8,
    seconds: float | None = None,
    samples: int | None = None,
    exhaust: int = 5000,
    seed: int = 0,
    timeout: float | None = None,
    market: MarketLike | None = None,
    counterexample: FilePath | None = None,
    results: FilePath | None = None,
    jobs: int | None = None,
    scheduler: str | None = None,
) -> ChallengeResult:
    """Try a claim, a solver or a program on all the smallest markets, and then on larger ones at random.

    A claim or solver is a function of a market in the JSON form, or "FILE.py:NAME". It runs in other processes. The
    other arguments are the options of the command (docs/challenge.md), but a failure is saved only if `counterexample`
    names a file. It takes 30 seconds if nothing fails, unless `seconds` or `samples` says otherwise.

    >>> challenge(lambda market: all(market["proposers"].values()), capacities=1, jobs=1).counterexample
    {'proposers': {'p1': []}, 'receivers': {'r1': []}, 'capacities': {'r1': 1}}
    """
    trial = _trial(claim, solver, program, largest, optimal_for, timeout)
    if with_target and trial.role == "solver":
        raise InputError("a solver needs the receivers' lists, which --with-target leaves out")
    # A worst case is asked of one size n, so it starts from the classical markets.
    usual = ("complete", (1,), "equal") if largest else ("any", WIDE_CAPACITIES, "any")
    kind = kind_of(usual[0] if lists is None else lists, usual[1] if capacities is None else capacities, with_target)
    require_among(sides := usual[2] if sides is None else sides, SIDES, "sides")
    counts = {"max-n": (max_n, 1), "exhaust": (exhaust, 0), "seed": (seed, 0)}
    counts |= {name: (n, least) for name, n, least in (("samples", samples, 0), ("jobs", jobs, 1)) if n is not None}
    for name, (count, least) in counts.items():
        require_count(count, f"--{name}", least)
    limits.require_within(max_n, MOST_A_SIDE, "participants a side for --max-n")
    if seconds is not None and not 0 <= seconds < math.inf:
        raise InputError(f"--seconds must be a number from 0 up, not {seconds!r}")
    with ending_tidily():
        if market is not None:
            if results is not None or scheduler is not None:
                raise InputError("--market tries one market here, so it goes with neither --results nor --scheduler")
            return _on_one_market(trial, market)
        _require_outputs([path for path in (counterexample, results) if path is not None], trial.subject)
        effort = Effort(_SECONDS if seconds is None and samples is None else seconds, samples, exhaust, int(seed))
        result = _hunted(trial, Scope(kind, sides == "equal", int(max_n)), effort, results, jobs, scheduler)
    if result.counterexample is None or counterexample is None:
        return result
    write_atomically(counterexample, json_pieces(result.counterexample))
    return replace(result, written=os.fspath(counterexample), command=_command(trial, os.fspath(counterexample)))


def _trial(
    claim: Challenged | None,
    solver: Challenged | None,
    program: str | Sequence[FilePath] | None,
    largest: bool,
    optimal_for: str | None,
    timeout: float | None,
) -> Trial:
    if sum(given is not None for given in (claim, solver, program)) != 1:
        raise InputError("give one thing to challenge: a claim as FILE.py:NAME, or --solver, or --program")
    if claim is None and largest:
        raise InputError("--largest is for a function that returns a number, and not for a solver")
    if claim is not None and optimal_for is not None:
        raise InputError("--optimal-for is for --solver and --program, and not for a claim")
    require_among(side := "proposers" if optimal_for is None else optimal_for, _SIDES_SERVED, "optimal_for")
    require_seconds(timeout)
    if timeout == 0:
        raise InputError("--timeout must be above 0, or every answer would come too late")
    function = solver if claim is None else claim
    subject: Subject
    if program is not None:
        subject = Program.of(program)
    else:
        subject = InFile.named(os.fspath(function)) if isinstance(function, str | Path) else InMemory.of(function)
    return Trial(subject, "solver" if claim is None else "function" if largest else "claim", side, timeout or _TIMEOUT)


def _require_outputs(outputs: list[FilePath], subject: Subject) -> None:
    for place, output in enumerate(outputs):
        require_writable(output)
        if any(same_file(output, other) for other in (*subject.files, *outputs[:place])):
            raise InputError(f"{output}: this command also reads or writes that file; choose another name")


def _hunted(
    trial: Trial, scope: Scope, effort: Effort, results: FilePath | None, jobs: int | None, scheduler: str | None
) -> ChallengeResult:
    with open_ledger(None if results is None else Path(results), trial) as ledger:
        hunt = Hunt(trial, scope, effort, ledger)
        found = hunt.first_failure(jobs, scheduler)
    records, kind = hunt.records(), scope.kind
    families = [coverage_of(family, records[stream]) for stream, family in hunt.families.items() if records[stream]]
    exhausted = [family for family in families if family.covered == family.markets]
    sampled = sum(record["count"] for record in records[hunt.sampled])
    sides, resumed = "equal" if scope.equal_sides else "any", any(ledger.earlier.get(stream) for stream in records)
    result = ChallengeResult(
        True,
        tried=sampled + sum(family.tried for family in families),
        exhausted=exhausted,
        in_part=[family for family in families if family not in exhausted],
        sampled=sampled,
        sampling=Sampling(effort.seed, scope.max_n, sides, kind.lists, list(kind.capacities), kind.with_target),
        largest=worst_cases(records, exhausted, kind) if trial.role == "function" else None,
        _role=trial.role,
        assumed=words.assumed(trial.role, bool(families), os.fspath(results) if results and resumed else None),
    )
    if found is None:
        return result if result.tried else replace(result, survived=None, undecided=words.NOTHING_TRIED)
    market, failure = found
    repeatable = False
    if _refutes(trial, failure):
        market, failure, repeatable = smallest_failure(trial, scope, market, failure)
    return _failed(result, trial, market.document(), failure, repeatable)


def _on_one_market(trial: Trial, given: MarketLike) -> ChallengeResult:
    from matchproof.api.loading import market_of

    market = market_of(given)
    if trial.role == "solver":
        with located(market.source):
            if market.receiver_lists is None:
                raise InputError("a solver needs the receivers' lists, and the market gives none")
    document = market_document(market)
    seats = dict(zip(document["receivers"], market.capacities.tolist(), strict=True))
    document = {"proposers": None, "receivers": None, "capacities": seats} | document
    outcome = outcome_afresh(replace(trial, aloud=True), document)
    result = ChallengeResult(True, _role=trial.role, assumed=list(market.assumed))
    if isinstance(outcome, Failure):
        return _failed(result, trial, document, outcome, None)
    largest = [WorstCase(*outcome.size, outcome.value, False, document)] if isinstance(outcome, Measure) else None
    return replace(result, tried=1, largest=largest)


def _refutes(trial: Trial, failure: Failure) -> bool:
    """A solver owes an answer in time. A claim that is slow may still be true."""
    return failure.kind != judging.UNDECIDED and (failure.kind != judging.HUNG or trial.role == "solver")


def _failed(
    result: ChallengeResult, trial: Trial, market: Document, failure: Failure, repeatable: bool | None
) -> ChallengeResult:
    if not _refutes(trial, failure):
        return replace(
            result, survived=None, undecided=words.stuck(failure.problem, market, failure.kind == judging.HUNG)
        )
    # A busy machine can cause a hang that comes only once, and anybody can kill a process.
    if repeatable is False and failure.kind in (judging.HUNG, judging.ENDED):
        return replace(result, survived=None, undecided=words.only_once(failure.problem))
    return replace(result, survived=False, counterexample=market, problem=failure.problem, repeatable=repeatable)


def _command(trial: Trial, path: str) -> str | None:
    """None for a function that has no file to be named by."""
    if isinstance(trial.subject, InMemory):
        return None

    def plain(name: str) -> str:
        return f"./{name}" if name.startswith("-") else name

    option = ["--program" if isinstance(trial.subject, Program) else "--solver"] * (trial.role == "solver")
    extra = ["--largest"] * (trial.role == "function")
    extra += ["--optimal-for", trial.optimal_for] * (trial.optimal_for != "proposers")
    extra += ["--timeout", f"{trial.timeout:g}"] * (trial.timeout != _TIMEOUT)
    return joined(["matchproof", "challenge", *option, plain(trial.subject.label), *extra, "--market", plain(path)])
