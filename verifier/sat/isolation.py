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
import time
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
_PARENT_POLL_SECONDS = 0.2


def isolated(
    work: Callable[..., Iterable[Item]], arguments: tuple[Any, ...], deadline: Deadline, megabytes: int | None = None
) -> Generator[Item, None, None]:
    """Yield what `work(*arguments)` yields in a child. Its exceptions, notes and progress arrive here."""
    deadline.remaining()
    messages: Messages = queue.Queue()
    command = [sys.executable, "-P", "-m", __name__, str(os.getpid())]
    paths = (os.fspath(path) for path in sys.path if path and isinstance(path, str | os.PathLike))
    environment = {**os.environ, "PYTHONPATH": os.pathsep.join(paths)}
    with subprocess.Popen(
        command, stdin=subprocess.PIPE, stdout=subprocess.PIPE, env=environment, start_new_session=True
    ) as child:
        courier = threading.Thread(target=_converse, args=(child.stdin, child.stdout, (work, arguments), messages))
        try:
            _start(courier)
            yield from _watch(child.pid, messages, deadline, megabytes)
        finally:
            stop(child)
            if courier.ident is not None:
                courier.join()
            with suppress(OSError):  # What is still buffered has nowhere to go.
                assert child.stdin is not None
                child.stdin.close()


def isolated_call(work: Callable[..., Item], arguments: tuple[Any, ...], deadline: Deadline) -> Item:
    with closing(isolated(_once, (work, arguments), deadline)) as results:
        return next(results)  # type: ignore[no-any-return]


def _once(work: Callable[..., Any], arguments: tuple[Any, ...]) -> Iterator[Any]:
    yield work(*arguments)


def _start(thread: threading.Thread) -> None:
    try:
        thread.start()
    except RuntimeError:
        raise UndecidedError("there is no memory left for another thread") from None


def stop(child: subprocess.Popen[Any]) -> None:
    """Kill the child, if it still runs, and all that it started."""
    if child.poll() is None:
        _kill(_family(child.pid))
        child.kill()
        child.wait()


def _kill(processes: Iterable[psutil.Process]) -> None:
    for process in processes:
        with suppress(psutil.Error):
            process.kill()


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


def _die_with(parent: int) -> None:
    """By polling, since on Windows a thread that waits on standard input deadlocks the loading of NumPy and SciPy."""
    with suppress(psutil.NoSuchProcess):
        process = psutil.Process(parent)
        while process.is_running() and process.status() != psutil.STATUS_ZOMBIE:
            time.sleep(_PARENT_POLL_SECONDS)
    _kill(_family(os.getpid())[1:])
    os._exit(3)


def _serve(parent: int) -> None:
    channel = os.fdopen(os.dup(sys.stdout.fileno()), "wb")
    os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())  # What a library prints stays out of the channel.

    def post(kind: str, content: object) -> None:
        channel.write(pickle.dumps((kind, content)))
        channel.flush()

    work, arguments = pickle.load(sys.stdin.buffer)
    warnings.simplefilter("ignore")
    warnings.simplefilter("always", InputWarning)
    warnings.showwarning = lambda message, *_, **__: post("note", str(message))
    try:
        _start(threading.Thread(target=_die_with, args=(parent,), daemon=True))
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
    _serve(int(sys.argv[1]))
