"""Running work in a process of its own, which can be stopped at once and takes its memory with it.

The child is a fresh interpreter rather than a `multiprocessing` one, so that callers' scripts need no
`__main__` guard.

Building and loading a formula, cvc5 and dratify all ignore time limits or Ctrl-C, so only a kill stops them.
"""

import os
import pickle
import queue
import subprocess
import sys
import threading
import warnings
from collections.abc import Callable, Generator, Iterable, Iterator
from contextlib import closing, suppress
from typing import IO, Any, TypeVar

import psutil

from matchproof.market.errors import InputWarning, UndecidedError, notify
from matchproof.market.progress import announce, listening
from matchproof.verifier.sat.deadline import Deadline

Item = TypeVar("Item")
Messages = queue.Queue[tuple[str, Any]]

_POLL_SECONDS = 0.05


def isolated(
    work: Callable[..., Iterable[Item]], arguments: tuple[Any, ...], deadline: Deadline, megabytes: int | None = None
) -> Generator[Item, None, None]:
    """Yield what `work(*arguments)` yields in a child. Its exceptions, notes and progress arrive here."""
    deadline.remaining()
    messages: Messages = queue.Queue()
    command = [sys.executable, "-P", "-m", __name__]
    paths = (os.fspath(path) for path in sys.path if path and isinstance(path, str | os.PathLike))
    environment = {**os.environ, "PYTHONPATH": os.pathsep.join(paths)}
    with subprocess.Popen(
        command, stdin=subprocess.PIPE, stdout=subprocess.PIPE, env=environment, start_new_session=True
    ) as child:
        courier = threading.Thread(target=_converse, args=(child.stdin, child.stdout, (work, arguments), messages))
        try:
            courier.start()
            yield from _watch(child.pid, messages, deadline, megabytes)
        finally:
            for process in reversed(_family(child.pid)):
                with suppress(psutil.Error):
                    process.kill()
            child.kill()
            courier.join()
            with suppress(OSError):  # What is still buffered has nowhere to go.
                assert child.stdin is not None
                child.stdin.close()


def isolated_call(work: Callable[..., Item], arguments: tuple[Any, ...], deadline: Deadline) -> Item:
    with closing(isolated(_once, (work, arguments), deadline)) as results:
        return next(results)  # type: ignore[no-any-return]


def _once(work: Callable[..., Any], arguments: tuple[Any, ...]) -> Iterator[Any]:
    yield work(*arguments)


def _family(pid: int) -> list[psutil.Process]:
    """The process and all below it. In a Windows venv the first is only a launcher."""
    try:
        process = psutil.Process(pid)
        return [process, *process.children(recursive=True)]
    except psutil.Error:
        return []


def _resident_bytes(pid: int) -> int:
    total = 0
    for process in _family(pid):
        with suppress(psutil.Error):
            total += process.memory_info().rss
    return total


def _watch(pid: int, messages: Messages, deadline: Deadline, megabytes: int | None) -> Iterator[Any]:
    while True:
        deadline.remaining()
        if megabytes and messages.empty() and _resident_bytes(pid) > megabytes << 20:
            raise UndecidedError(f"the memory cap of {megabytes} MB was reached")
        try:
            kind, content = messages.get(timeout=_POLL_SECONDS)
        except queue.Empty:
            continue
        if kind == "done":
            return
        if kind == "error":
            raise content
        if kind == "item":
            yield content
        elif kind == "progress":
            announce(*content)
        else:
            notify(content)


def _converse(to_child: IO[bytes], from_child: IO[bytes], job: object, messages: Messages) -> None:
    try:
        pickle.dump(job, to_child)
        to_child.flush()
        while True:
            messages.put(pickle.load(from_child))
    except Exception:
        messages.put(("error", UndecidedError("the solver's process ended without an answer")))


def _serve() -> None:
    channel = os.fdopen(os.dup(sys.stdout.fileno()), "wb")
    os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())  # What a library prints stays out of the channel.

    def post(kind: str, content: object) -> None:
        channel.write(pickle.dumps((kind, content)))
        channel.flush()

    def die_with_parent() -> None:
        os.read(sys.stdin.fileno(), 1)
        os._exit(3)

    work, arguments = pickle.load(sys.stdin.buffer)
    threading.Thread(target=die_with_parent, daemon=True).start()
    warnings.simplefilter("ignore")
    warnings.simplefilter("always", InputWarning)
    warnings.showwarning = lambda message, *_, **__: post("note", str(message))
    try:
        with listening(lambda *stage: post("progress", stage)):
            for item in work(*arguments):
                post("item", item)
    except MemoryError:
        post("error", UndecidedError("the solver ran out of memory"))
    except BaseException as error:
        post("error", error)
    else:
        post("done", None)


if __name__ == "__main__":
    _serve()
