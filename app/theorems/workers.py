"""Processes that take one call after another, and sharing tasks out among them.

Each is a fresh interpreter. Z3 does not survive a fork, and `multiprocessing` would run the caller's script again.
"""

import os
import pickle
import queue
import signal
import subprocess
import sys
import threading
import time
import traceback
from collections.abc import Callable, Generator, Iterable, Iterator
from concurrent.futures import FIRST_COMPLETED, Future, ThreadPoolExecutor, wait
from contextlib import ExitStack, suppress
from itertools import islice
from pathlib import Path
from typing import IO, Any, Self, TypeVar

import psutil

from matchproof.market.errors import InputError
from matchproof.verifier.sat.isolation import stop

Job = TypeVar("Job")
Done = TypeVar("Done")
Messages = queue.SimpleQueue[tuple[str, Any]]

_POLL_SECONDS = 0.05
_MOST_ON_WINDOWS = 61  # As many as Python's own process pool takes there.


class SilenceError(Exception):
    """The worker said nothing for too long, and has been killed."""


class EndedError(Exception):
    """The worker's process ended. `status` is negative for a signal."""

    def __init__(self, status: int | None) -> None:
        self.status = status


class Worker:
    """Its process starts when it is needed, and again after a loss. A `quiet` one discards what is printed."""

    def __init__(self, quiet: bool = False) -> None:
        self._quiet, self._retired, self._lock = quiet, False, threading.Lock()
        self._child: subprocess.Popen[bytes] | None = None
        self._messages = Messages()

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *_: object) -> None:
        self._retired = True  # Another thread may be about to start it again.
        self.kill()

    def call(self, work: Callable[..., Done], *arguments: Any, patience: float | None = None) -> Done:
        result: Done
        (result,) = self.stream(_once, work, arguments, patience=patience)
        return result

    def stream(
        self, work: Callable[..., Iterable[Done]], *arguments: Any, patience: float | None = None
    ) -> Iterator[Done]:
        """What `work(*arguments)` yields there, each within `patience` seconds. Its exception is raised here."""
        child, kind = self._started(), "item"
        assert child.stdin is not None
        try:
            with suppress(OSError, ValueError):  # If it has ended, waiting will say so.
                child.stdin.write(pickle.dumps((work, arguments)))
                child.stdin.flush()
            while kind == "item":
                kind, content = self._next(child, patience)
                if kind == "item":
                    yield content
                elif kind == "error":
                    raise content
        finally:
            if kind != "done":  # It may still be at work.
                self.kill()

    def _next(self, child: subprocess.Popen[bytes], patience: float | None) -> tuple[str, Any]:
        # Polls are counted and no clock is read, so that time spent suspended is not held against the work.
        polls = 0
        while patience is None or polls * _POLL_SECONDS <= patience:
            with suppress(queue.Empty):
                return self._messages.get(timeout=_POLL_SECONDS)
            if child.poll() is not None:
                with suppress(queue.Empty):  # Its last words may be on their way.
                    return self._messages.get(timeout=_POLL_SECONDS)
                raise EndedError(child.returncode)
            polls += 1
        raise SilenceError

    def _started(self) -> subprocess.Popen[bytes]:
        with self._lock:
            if self._retired:
                raise EndedError(None)
            if self._child is None:
                # The path is not passed in PYTHONPATH, which would reach any other Python that the work starts.
                script = f"import sys; sys.path[:] = sys.argv[1:]; from {__name__} import serve; serve({os.getpid()})"
                paths = (str(Path(path).absolute()) for path in sys.path if isinstance(path, str | os.PathLike))
                self._child = subprocess.Popen(
                    [sys.executable, "-c", script, *paths],
                    stdin=subprocess.PIPE,
                    stdout=subprocess.PIPE,
                    stderr=subprocess.DEVNULL if self._quiet else None,
                    # With one seed for hashes, a fault that depends on the order of a set comes back.
                    env={"PYTHONHASHSEED": "0", **os.environ},
                    start_new_session=True,
                )
                self._messages = Messages()
                threading.Thread(target=_listen, args=(self._child.stdout, self._messages), daemon=True).start()
            return self._child

    def kill(self) -> None:
        """End the process and all that it started."""
        with self._lock:
            child, self._child = self._child, None
            if child is not None:
                stop(child)
                _kill_group(child.pid)
                with suppress(OSError):  # What is still buffered has nowhere to go.
                    assert child.stdin is not None
                    child.stdin.close()


def _kill_group(leader: int) -> None:
    """This reaches the processes whose parents have gone."""
    if sys.platform != "win32":
        with suppress(OSError):
            os.killpg(leader, signal.SIGKILL)


def _listen(channel: IO[bytes], messages: Messages) -> None:
    try:
        with channel:
            while True:
                messages.put(pickle.load(channel))
    except (EOFError, OSError, pickle.UnpicklingError):
        return  # The process has ended, which its watcher will see.
    except Exception as error:
        messages.put(("error", error))


def _once(work: Callable[..., Any], arguments: tuple[Any, ...]) -> Iterator[Any]:
    yield work(*arguments)


def serve(parent: int) -> None:
    """The worker's own loop. The channel is moved aside, so that the work can neither read it nor print into it."""
    requests, channel = os.fdopen(os.dup(0), "rb"), os.fdopen(os.dup(1), "wb")
    os.dup2(os.open(os.devnull, os.O_RDONLY), 0)
    os.dup2(2, 1)
    sys.stdout, sys.argv = sys.stderr, sys.argv[:1]
    threading.Thread(target=_outlive_nobody, args=(parent,), daemon=True).start()

    def post(kind: str, content: object) -> None:
        channel.write(pickle.dumps((kind, content)))
        channel.flush()

    with suppress(EOFError, BrokenPipeError):
        while True:
            work, arguments = pickle.load(requests)
            try:
                for item in work(*arguments):
                    post("item", item)
            except Exception as error:
                if not isinstance(error, InputError):
                    error.add_note(traceback.format_exc())
                post("error", error)
            else:
                post("done", None)
    _end()


def _outlive_nobody(parent: int) -> None:
    with suppress(psutil.NoSuchProcess):
        process = psutil.Process(parent)
        while process.is_running() and process.status() != psutil.STATUS_ZOMBIE:
            time.sleep(4 * _POLL_SECONDS)
    _end()


def _end() -> None:
    _kill_group(os.getpid())
    os._exit(3)


def worker_count(jobs: int | None) -> int:
    cores = len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count()
    wanted = jobs or cores or 1
    return min(wanted, _MOST_ON_WINDOWS) if sys.platform == "win32" else wanted


def on_workers(
    work: Callable[[Worker, Job], Done], tasks: Iterable[Job], count: int, quiet: bool = False
) -> Generator[Done, None, None]:
    """Results as they come. A task is drawn only when a worker is free, so it may depend on the results so far."""
    waiting = iter(tasks)
    busy: dict[Future[Done], Worker] = {}
    # The workers are killed first, which frees the threads that wait for them.
    with ThreadPoolExecutor(count) as threads, ExitStack() as workers:
        idle = [workers.enter_context(Worker(quiet)) for _ in range(count)]
        while True:
            for task in islice(waiting, len(idle)):
                worker = idle.pop()
                busy[threads.submit(work, worker, task)] = worker
            if not busy:
                return
            # On Windows an endless wait would not hear Ctrl-C.
            for future in wait(busy, 10 * _POLL_SECONDS, FIRST_COMPLETED).done:
                idle.append(busy.pop(future))
                yield future.result()
