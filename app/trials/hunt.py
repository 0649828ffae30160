"""Handing out batches of markets until one fails, or the time or the markets run out.

The markets come in *streams*: each family that is to be exhausted, and then the random ones. A market has the same
number in its stream however the batches fall, so the first failure does not depend on the number of cores.
"""

import sys
from collections.abc import Iterator
from contextlib import closing
from dataclasses import dataclass
from functools import partial
from itertools import chain, islice
from typing import Any

from matchproof.construct.enumeration import Family, market_count, markets_of
from matchproof.construct.small_markets import Kind, SmallMarket
from matchproof.market.errors import UndecidedError
from matchproof.market.progress import announce
from matchproof.theorems.cluster import on_cluster
from matchproof.theorems.workers import on_workers, worker_count
from matchproof.trials.judging import Failure, Trial
from matchproof.trials.ledger import Ledger, Record
from matchproof.trials.scope import Samples, Scope
from matchproof.trials.watching import Batch, run_batch, run_batch_alone
from matchproof.verifier.sat.deadline import Deadline

# How long a batch should take. On a cluster each starts a process of its own.
_BATCH_SECONDS, _CLUSTER_BATCH_SECONDS = 0.5, 5
_FIRST_BATCH, _GROWTH, _LARGEST_BATCH = 2, 16, 20_000


@dataclass(frozen=True)
class Effort:
    seconds: float | None
    samples: int | None
    exhaust: int
    seed: int


class Hunt:
    def __init__(self, trial: Trial, scope: Scope, effort: Effort, ledger: Ledger) -> None:
        self._trial, self._scope, self._effort, self._ledger = trial, scope, effort, ledger
        self.families = {
            _name("all {} x {}".format(*family), family.kind): family for family in scope.families(effort.exhaust)
        }
        sides = "equal" if scope.equal_sides else "any"
        self.sampled = _name(f"seed {effort.seed}, {sides} sides to {scope.max_n}", scope.kind)
        self._ranks = {stream: rank for rank, stream in enumerate([*self.families, self.sampled])}
        self._deadline = Deadline(effort.seconds)
        self._sizes = {False: _FIRST_BATCH, True: _FIRST_BATCH}  # by whether the markets are random
        self._running: set[tuple[int, int]] = set()
        self._failed_at: tuple[int, int] | None = None
        self._done = {False: 0, True: 0}
        for stream in self._ranks:
            self._done[stream == self.sampled] += ledger.total(stream, "named")
        self._totals = {False: sum(map(market_count, self.families.values())), True: effort.samples}

    def first_failure(self, jobs: int | None, scheduler: str | None) -> tuple[SmallMarket, Failure] | None:
        if scheduler:
            results = on_cluster(partial(run_batch_alone, self._trial), self._batches(), scheduler)
        else:
            results = on_workers(partial(run_batch, self._trial), self._batches(), worker_count(jobs), quiet=True)
        found = None
        with closing(results):
            for result in results:
                batch = result["task"]
                if "undecided" in result:
                    raise UndecidedError(f"{result['undecided']}; with --results, a rerun goes on from here")
                self._running.remove(self._place(batch))
                self._take(result, _CLUSTER_BATCH_SECONDS if scheduler else _BATCH_SECONDS)
                if result["failure"]:
                    passed = result["record"]["count"]
                    place = self._ranks[batch.stream], batch.first + passed
                    if self._failed_at is None or place < self._failed_at:
                        self._failed_at, found = place, (batch.markets[passed], result["failure"])
                if self._failed_at and all(place > self._failed_at for place in self._running):
                    break
        return found

    def records(self) -> dict[str, list[Record]]:
        """By stream and in order. What other cores did beyond a failure is left out, so that the answer repeats."""
        end = self._failed_at or (len(self._ranks), 0)
        return {
            stream: sorted(
                (record for record in self._ledger.records[stream] if (rank, record["first"]) < end),
                key=lambda record: record["first"],
            )
            for stream, rank in self._ranks.items()
        }

    def _place(self, batch: Batch) -> tuple[int, int]:
        return self._ranks[batch.stream], batch.first

    def _take(self, result: dict[str, Any], aim: float) -> None:
        record, sampled = result["record"], result["task"].stream == self.sampled
        self._ledger.add(record)
        fitting = int(record["count"] * aim / max(result["seconds"], 1e-6))
        self._sizes[sampled] = max(1, min(fitting, self._sizes[sampled] * _GROWTH, _LARGEST_BATCH))
        self._done[sampled] += record["named"]
        stage = "trying random markets" if sampled else "exhausting the smallest markets"
        announce(stage, self._done[sampled], self._totals[sampled])

    def _batches(self) -> Iterator[Batch]:
        listed = chain.from_iterable(self._listed(*entry) for entry in self.families.items())
        batches = chain(self._until_half_time(listed), self._random(), listed)
        while self._failed_at is None and self._deadline.left() != 0 and (batch := next(batches, None)):
            self._running.add(self._place(batch))
            yield batch

    def _until_half_time(self, listed: Iterator[Batch]) -> Iterator[Batch]:
        """A slow solver must still meet larger markets."""
        seconds = self._effort.seconds
        while (not seconds or (self._deadline.left() or 0) > seconds / 2) and (batch := next(listed, None)):
            yield batch

    def _listed(self, stream: str, family: Family) -> Iterator[Batch]:
        if self._ledger.total(stream, "named") == market_count(family):
            return
        markets, at = markets_of(family), 0
        for gap in self._ledger.gaps(stream, sys.maxsize):
            next(islice(markets, gap.start - at, gap.start - at), None)
            at = gap.start
            while part := list(islice(markets, min(self._sizes[False], gap.stop - at))):
                yield Batch(stream, at, [m for m, _ in part], [weight for _, weight in part], self._deadline.left())
                at += len(part)

    def _random(self) -> Iterator[Batch]:
        end = sys.maxsize if self._effort.samples is None else min(self._effort.samples, sys.maxsize)
        for gap in self._ledger.gaps(self.sampled, end):
            while gap:
                part, gap = gap[: self._sizes[True]], gap[self._sizes[True] :]
                markets = Samples(self._scope, self._effort.seed, part)
                yield Batch(self.sampled, part.start, markets, None, self._deadline.left())


def _name(markets: str, kind: Kind) -> str:
    target = ", with a target" * kind.with_target
    return f"{markets}, {kind.lists} lists, capacities {' '.join(map(str, kind.capacities))}{target}"
