"""Running a solver in a process of its own, which can be stopped at once and takes its memory with it.

The child is a fresh interpreter rather than a `multiprocessing` one, so that callers' scripts need no
`__main__` guard.
"""

import os
import pickle
import queue
import subprocess
import sys
import threading
from collections.abc import Callable, Generator, Iterator
from contextlib import suppress
from typing import IO, Any

import psutil

from matchproof.market.errors import UndecidedError
from matchproof.verifier.sat.deadline import Deadline

_POLL_SECONDS = 0.05


def isolated(
    work: Callable[..., None], arguments: tuple[Any, ...], timeout: float | None, megabytes: int
) -> Generator[Any, None, None]:
    """Call `work(send, *arguments)` in a child, and yield what it sends. Its exceptions are raised here."""
    deadline = Deadline(timeout)
    messages: queue.Queue[tuple[str, Any]] = queue.Queue()
    command = [sys.executable, "-P", "-m", __name__]
    environment = {**os.environ, "PYTHONPATH": os.pathsep.join(filter(None, sys.path))}
    with subprocess.Popen(
        command, stdin=subprocess.PIPE, stdout=subprocess.PIPE, env=environment, start_new_session=True
    ) as child:
        courier = threading.Thread(target=_converse, args=(child.stdin, child.stdout, (work, arguments), messages))
        try:
            courier.start()
            yield from _watch(psutil.Process(child.pid), messages, deadline, megabytes)
        finally:
            child.kill()
            courier.join()
            with suppress(OSError):  # What is still buffered has nowhere to go.
                assert child.stdin is not None
                child.stdin.close()


def _watch(
    process: psutil.Process, messages: "queue.Queue[tuple[str, Any]]", deadline: Deadline, megabytes: int
) -> Iterator[Any]:
    while True:
        deadline.remaining()
        with suppress(psutil.Error):
            if process.memory_info().rss > megabytes << 20:
                raise UndecidedError(f"the memory cap of {megabytes} MB was reached")
        with suppress(queue.Empty):
            kind, content = messages.get(timeout=_POLL_SECONDS)
            if kind == "done":
                return
            if kind == "error":
                raise content
            yield content


def _converse(
    to_child: IO[bytes], from_child: IO[bytes], job: object, messages: "queue.Queue[tuple[str, Any]]"
) -> None:
    try:
        pickle.dump(job, to_child)
        to_child.flush()
        while True:
            messages.put(pickle.load(from_child))
    except Exception:
        messages.put(("error", UndecidedError("the solver's process ended without an answer")))


def _serve() -> None:
    channel = os.fdopen(os.dup(sys.stdout.fileno()), "wb")
    os.dup2(sys.stderr.fileno(), sys.stdout.fileno())  # Whatever a library prints stays out of the channel.

    def post(kind: str, content: object) -> None:
        channel.write(pickle.dumps((kind, content)))
        channel.flush()

    def die_with_parent() -> None:
        os.read(sys.stdin.fileno(), 1)
        os._exit(3)

    work, arguments = pickle.load(sys.stdin.buffer)
    threading.Thread(target=die_with_parent, daemon=True).start()
    try:
        work(lambda content: post("news", content), *arguments)
    except MemoryError:
        post("error", UndecidedError("the solver ran out of memory"))
    except BaseException as error:
        post("error", error)
    else:
        post("done", None)


if __name__ == "__main__":
    _serve()
