"""Running a sweep's tasks on every core, or on a Dask cluster."""

import multiprocessing
import os
import signal
import sys
import threading
from collections.abc import Generator, Sequence
from concurrent.futures import ProcessPoolExecutor, as_completed
from concurrent.futures.process import BrokenProcessPool
from contextlib import closing
from typing import Any

from matchproof.market.errors import UndecidedError
from matchproof.market.progress import announce
from matchproof.theorems.cluster import on_cluster
from matchproof.theorems.journal import Journal, Records
from matchproof.theorems.outcome import Task
from matchproof.theorems.plan import key_of, run_task

Results = Generator[dict[str, Any], None, None]

_MOST_ON_WINDOWS = 61  # ProcessPoolExecutor refuses more there.


def sweep(
    tasks: Sequence[Task], journal: Journal, timeout: float | None, jobs: int | None, scheduler: str | None
) -> Records:
    """A record for every task. Undecided ones stay out of the journal, so that a rerun tries them again."""
    waiting = [task for task in tasks if key_of(task) not in journal.records]
    undecided: Records = {}
    announce("confirming the paper", len(tasks) - len(waiting), len(tasks))
    with closing(on_cluster(waiting, timeout, scheduler) if scheduler else on_cores(waiting, timeout, jobs)) as results:
        for done, record in enumerate(results, len(tasks) - len(waiting) + 1):
            if "undecided" in record:
                undecided[key_of(record["task"])] = record
            else:
                journal.append(record)
            announce("confirming the paper", done, len(tasks))
    return {**journal.records, **undecided}


def worker_count(jobs: int | None) -> int:
    cores = len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count()
    wanted = jobs or cores or 1
    return min(wanted, _MOST_ON_WINDOWS) if sys.platform == "win32" else wanted


def on_cores(tasks: Sequence[Task], timeout: float | None, jobs: int | None) -> Results:
    others = set(multiprocessing.active_children())
    # Z3 does not survive a fork.
    with ProcessPoolExecutor(worker_count(jobs), multiprocessing.get_context("spawn"), _prepare_worker) as pool:
        try:
            for future in as_completed([pool.submit(run_task, task, timeout) for task in tasks]):
                yield future.result()
        except BrokenProcessPool:
            raise UndecidedError("a worker was killed; with --results, a rerun goes on from here") from None
        finally:
            for worker in set(multiprocessing.active_children()) - others:
                worker.kill()


def _prepare_worker() -> None:
    def die_with_parent() -> None:
        parent = multiprocessing.parent_process()
        assert parent is not None
        parent.join()
        os._exit(3)

    signal.signal(signal.SIGINT, signal.SIG_IGN)  # The parent hears Ctrl-C too, and ends the workers.
    threading.Thread(target=die_with_parent, daemon=True).start()
