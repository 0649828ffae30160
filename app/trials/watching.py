"""Trying markets in a worker from outside it, where a hang or a hard crash can be seen and survived."""

import time
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import Any

from matchproof.construct.small_markets import SmallMarket
from matchproof.market.errors import InputError, UndecidedError
from matchproof.theorems.workers import EndedError, SilenceError, Worker
from matchproof.trials import judging
from matchproof.trials.judging import Document, Failure, Measure, Outcome, Trial
from matchproof.trials.scope import Samples
from matchproof.words import challenges as words

_LOADING_SECONDS = 30


@dataclass(frozen=True)
class Batch:
    """The markets of a `stream` from its number `first` on, which may stop after `seconds`."""

    stream: str
    first: int
    markets: list[SmallMarket] | Samples
    weights: list[int] | None
    seconds: float | None


def watched(
    trial: Trial, worker: Worker, markets: Sequence[SmallMarket | Document] | Samples, seconds: float | None = None
) -> Iterator[Outcome]:
    """The outcomes up to the first failure. The worker must be prepared."""
    owed = len(markets)
    with TemporaryDirectory(prefix="matchproof-", ignore_cleanup_errors=True) as scratch:
        asked = trial, markets, Path(scratch), seconds
        try:
            for outcome in worker.stream(judging.outcomes, *asked, patience=trial.timeout):
                owed = 0 if isinstance(outcome, Failure) else owed - 1
                yield outcome
        except SilenceError:
            if owed:
                yield Failure(judging.HUNG, words.hung(trial.role, trial.timeout))
        except EndedError as error:
            if owed:
                yield Failure(judging.ENDED, words.ended(f"{trial.role}'s process", error.status))


def _prepare(trial: Trial, worker: Worker) -> None:
    """Starting and loading are not held against the first market."""
    patience, label = max(trial.timeout, _LOADING_SECONDS), trial.subject.label
    try:
        worker.call(judging.prepare, trial, patience=patience)
    except SilenceError:
        raise UndecidedError(f"{label}: loading it took over {patience:g} s; raise --timeout") from None
    except EndedError as error:
        if error.status is not None and error.status >= 0:
            raise InputError(f"{label}: loading it ended the process with status {error.status}") from None
        raise UndecidedError(f"{label}: the process was killed while loading it") from None


def outcome_of(trial: Trial, worker: Worker, market: SmallMarket | Document) -> Outcome:
    _prepare(trial, worker)
    (outcome,) = watched(trial, worker, [market])
    return outcome


def outcome_afresh(trial: Trial, market: SmallMarket | Document) -> Outcome:
    """In a process that has seen no other market."""
    with Worker(quiet=not trial.aloud) as worker:
        return outcome_of(trial, worker, market)


def run_batch(trial: Trial, worker: Worker, batch: Batch) -> dict[str, Any]:
    """The `record` of those that passed, the `failure` of the next if there is one, and the `seconds` taken."""
    _prepare(trial, worker)
    began, passed, failure = time.monotonic(), 0, None
    largest: dict[tuple[int, int], tuple[float, int]] = {}
    for outcome in watched(trial, worker, batch.markets, batch.seconds):
        if isinstance(outcome, Failure):
            failure = outcome
            continue
        if isinstance(outcome, Measure) and (outcome.size not in largest or outcome.value > largest[outcome.size][0]):
            largest[outcome.size] = outcome.value, passed
        passed += 1
    record = {
        "stream": batch.stream,
        "first": batch.first,
        "count": passed,
        "named": sum(batch.weights[:passed]) if batch.weights else passed,
        # As text, since the schemas have whole numbers only.
        "largest": [{"value": repr(value), "market": batch.markets[at].document()} for value, at in largest.values()],
    }
    return {"task": batch, "record": record, "failure": failure, "seconds": time.monotonic() - began}


def run_batch_alone(trial: Trial, batch: Batch) -> dict[str, Any]:
    """For a cluster, on which no process may be left between tasks."""
    with Worker(quiet=True) as worker:
        return run_batch(trial, worker, batch)
