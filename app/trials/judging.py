"""One market's trial, inside a worker: call the subject, and have the verifier judge what a solver gives."""

import math
import sys
import time
import traceback
from collections.abc import Iterable, Iterator, Mapping
from dataclasses import dataclass
from functools import cache
from numbers import Integral, Real
from pathlib import Path
from typing import Any, NamedTuple

import numpy as np

from matchproof.construct import deferred_acceptance
from matchproof.construct.small_markets import SmallMarket
from matchproof.market.errors import DisagreementError, InputError, UndecidedError
from matchproof.market.formats.markets import market_in
from matchproof.market.model import Market, Matching
from matchproof.market.profile import Profile
from matchproof.reading.matchings import read_partners
from matchproof.reading.sections import Section
from matchproof.trials import programs
from matchproof.trials.subjects import Function, Program, Subject, described
from matchproof.verifier.stability import definition, direct
from matchproof.words import challenges as words

# How a trial can go wrong. The last two are seen from outside the worker.
WRONG, CRASHED, UNDECIDED, ENDED, HUNG = "wrong", "crashed", "undecided", "ended", "hung"

Document = dict[str, Any]


@dataclass(frozen=True)
class Trial:
    """`role` is "claim", "function" (of a number) or "solver". With `aloud`, prints and tracebacks are shown."""

    subject: Subject
    role: str
    optimal_for: str
    timeout: float
    aloud: bool = False


class Failure(NamedTuple):
    """`origin` tells one crash from another."""

    kind: str
    problem: str
    origin: object = None


class Measure(NamedTuple):
    size: tuple[int, int]
    value: float


Outcome = Failure | Measure | None


@cache
def _loaded(subject: Subject) -> Function:
    assert not isinstance(subject, Program)
    return subject.load()


def prepare(trial: Trial) -> None:
    if not isinstance(trial.subject, Program):
        _loaded(trial.subject)


def outcomes(
    trial: Trial, markets: Iterable[SmallMarket | Document], scratch: Path, seconds: float | None
) -> Iterator[Outcome]:
    """One for each market, until a failure or the end of the time."""
    end = time.monotonic() + (math.inf if seconds is None else seconds)
    for market in markets:
        yield (outcome := _outcome(trial, market.document() if isinstance(market, SmallMarket) else market, scratch))
        if isinstance(outcome, Failure) or time.monotonic() > end:
            return


def _outcome(trial: Trial, document: Document, scratch: Path) -> Outcome:
    # These are taken first, since the subject may change its argument.
    size = len(document["proposers"]), len(document["receivers"])
    market = market_in({**document, "matching": {}}, "the market") if trial.role == "solver" else None
    if isinstance(trial.subject, Program):
        status, answer, complaint = programs.run(trial.subject, document, scratch, trial.aloud)
        if status:
            return Failure(CRASHED, words.ended("program", status, complaint), status)
    else:
        function = _loaded(trial.subject)
        try:
            answer = function(document)
        except DisagreementError:
            raise  # The fault is ours.
        except BaseException as error:
            if trial.aloud:
                traceback.print_exception(type(error), error, error.__traceback__ and error.__traceback__.tb_next)
            gave_up = isinstance(error, UndecidedError) or (isinstance(error, MemoryError) and market is None)
            origin = type(error).__name__, traceback.extract_tb(error.__traceback__)[-1][:2]
            return Failure(UNDECIDED if gave_up else CRASHED, words.raised(trial.role, described(error)), origin)
    if market is not None:
        return _judge_output(trial, market, answer)
    if trial.role == "function":
        return Measure(size, _number(answer, trial))
    if not isinstance(answer, bool | np.bool_):
        advice = "; for the worst case of a number, pass --largest" * isinstance(answer, Real)
        raise InputError(f"{trial.subject.label}: a claim must return True or False, not {answer!r:.60}{advice}")
    return None if answer else Failure(WRONG, words.FALSE)


def _number(answer: Any, trial: Trial) -> float:
    finite = issubclass(type(answer), Real) and abs(answer) <= sys.float_info.max
    if isinstance(answer, bool) or not finite:
        raise InputError(f"{trial.subject.label}: with --largest it must return a finite number, not {answer!r:.60}")
    return int(answer) if isinstance(answer, Integral) else float(answer)


def _judge_output(trial: Trial, market: Market, answer: Any) -> Failure | None:
    try:
        if isinstance(trial.subject, Program):
            answer = programs.matching_printed(answer)
        if isinstance(answer, Mapping) and "matching" in answer and "matching" not in market.proposers:
            answer = answer["matching"]
        answer = getattr(answer, "matching", answer)  # As `solve` gives it.
        partners = read_partners(Section(answer, programs.OUTPUT), market)
    except Exception as error:  # The answer may be any object at all.
        return Failure(WRONG, words.no_matching(str(error) if isinstance(error, InputError) else described(error)))
    problem = problem_with(market, partners, trial.optimal_for)
    return Failure(WRONG, problem) if problem else None


def problem_with(market: Market, partners: Matching, optimal_for: str) -> str | None:
    """Why these partners are not a stable matching, or not that side's best."""
    profile = Profile.explicit(market.true_lists("a solver"), len(market.proposers))
    if len(overfull := np.flatnonzero(market.loads(partners) > market.capacities)):
        return words.overfull(market, partners, int(overfull[0]))
    blocking, unacceptable = definition.objections(market, profile, partners)
    if blocking or unacceptable:
        return words.unstable(market, partners, blocking, unacceptable)
    if optimal_for == "any" or optimal_for in direct.sides_best_for(market, profile, partners):
        return None
    run = deferred_acceptance.proposer_optimal if optimal_for == "proposers" else deferred_acceptance.receiver_optimal
    if optimal_for not in direct.sides_best_for(market, profile, best := run(market)):
        raise DisagreementError(f"the verifier accepts no stable matching as the best for the {optimal_for}")
    return words.not_best(market, partners, best, optimal_for)
