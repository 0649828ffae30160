"""Tidying up after SIGTERM or a hang-up, which by default end Python with its children and scratch folders left."""

import signal
import threading
from collections.abc import Iterator
from contextlib import contextmanager

_SIGNALS = [getattr(signal, name) for name in ("SIGTERM", "SIGHUP") if hasattr(signal, name)]
_heard: list[int] = []


def _unwind(number: int, _: object) -> None:
    if not _heard:  # A hang-up often comes twice, and the second must not cut the tidying short.
        _heard.append(number)
        raise SystemExit(128 + number)


@contextmanager
def _replacing(old: object, new: "signal._HANDLER") -> Iterator[bool]:
    on_main = threading.current_thread() is threading.main_thread()
    previous = {number: handler for number in _SIGNALS if on_main and (handler := signal.getsignal(number)) is old}
    try:
        for number in previous:
            signal.signal(number, new)
        yield bool(previous)
    finally:
        for number, handler in previous.items():
            signal.signal(number, handler)


@contextmanager
def ending_tidily() -> Iterator[None]:
    """Unwind the work inside, and only then die of the signal. A caller's own handler, or nohup, is left in force."""
    outermost = False
    try:
        with _replacing(signal.SIG_DFL, _unwind) as outermost:
            yield
    finally:
        if outermost and _heard:
            signal.raise_signal(number := _heard.pop())
            raise SystemExit(128 + number)  # A container's first process outlives the signal.


@contextmanager
def ending_at_once() -> Iterator[None]:
    """For a long call into C with nothing to tidy, during which Python would run no handler."""
    with _replacing(_unwind, signal.SIG_DFL) as replaced:
        if replaced and _heard:  # A finalizer swallowed the first attempt.
            raise SystemExit(128 + _heard[0])
        yield
