"""Running a sweep's tasks on every core, or on a Dask cluster."""

from collections.abc import Generator, Sequence
from contextlib import closing
from functools import partial
from typing import Any

from matchproof.market.errors import UndecidedError
from matchproof.market.progress import announce
from matchproof.theorems.cluster import on_cluster
from matchproof.theorems.journal import Journal, Records
from matchproof.theorems.outcome import Task
from matchproof.theorems.plan import key_of, run_task
from matchproof.theorems.workers import EndedError, on_workers, worker_count

Results = Generator[dict[str, Any], None, None]


def sweep(
    tasks: Sequence[Task], journal: Journal, timeout: float | None, jobs: int | None, scheduler: str | None
) -> Records:
    """A record for every task. Undecided ones stay out of the journal, so that a rerun tries them again."""
    waiting = [task for task in tasks if key_of(task) not in journal.records]
    undecided: Records = {}
    announce("confirming the paper", len(tasks) - len(waiting), len(tasks))
    work = partial(run_task, timeout=timeout)
    with closing(on_cluster(work, waiting, scheduler) if scheduler else on_cores(waiting, timeout, jobs)) as results:
        for done, record in enumerate(results, len(tasks) - len(waiting) + 1):
            if "undecided" in record:
                undecided[key_of(record["task"])] = record
            else:
                journal.append(record)
            announce("confirming the paper", done, len(tasks))
    return {**journal.records, **undecided}


def on_cores(tasks: Sequence[Task], timeout: float | None, jobs: int | None) -> Results:
    try:
        yield from on_workers(lambda worker, task: worker.call(run_task, task, timeout), tasks, worker_count(jobs))
    except EndedError:
        raise UndecidedError("a worker was killed; with --results, a rerun goes on from here") from None
