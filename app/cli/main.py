"""The entry point, and the one place where exceptions become exit statuses."""

import gc
import io
import json
import os
import signal
import sys
import threading
import traceback
import warnings
from collections.abc import Iterable, Iterator, Sequence
from contextlib import contextmanager
from typing import TextIO

from matchproof.cli.answer import BAD_INPUT, CRASH, UNDECIDED, Answer, printable
from matchproof.cli.parser import build_parser
from matchproof.cli.terminal import terminal_progress
from matchproof.market.errors import InputError, InputWarning, UndecidedError
from matchproof.verifier.sat.ending import ending_tidily

_BROKEN_PIPE = 141


def main(arguments: Sequence[str] | None = None) -> int:
    _prepare_streams()
    gc.set_threshold(100_000)  # A large market is millions of lists with no cycles among them.
    options = build_parser().parse_args(arguments)
    with warnings.catch_warnings(record=True) as notes:
        warnings.simplefilter("always", InputWarning)
        try:
            with ending_tidily(), _interrupts() as interrupted, terminal_progress():
                answer: Answer = options.run(options)
                # Unless long, it is made here, so that a failure in making it cannot follow a printed verdict.
                text: Iterable[str] = answer.text(options.json) if answer.long else list(answer.text(options.json))
                if interrupted and answer.status != UNDECIDED:
                    raise KeyboardInterrupt
            status, complaints = answer.status, []
        except (Exception, KeyboardInterrupt) as error:
            status, kind, message = _failure(error)
            data: dict[str, object] = {"undecided" if status == UNDECIDED else "error": message}
            complaints = [f"matchproof: {kind}: {message}"]
            if hasattr(error, "proposed"):
                from matchproof.cli.questions import asked

                data, complaints = asked(error, sys.argv[1:] if arguments is None else arguments)
            text = [json.dumps(data), "\n"] if options.json else []
    remarks = dict.fromkeys(f"matchproof: note: {note.message}" for note in notes if note.category is InputWarning)
    _print([f"{printable(line)}\n" for line in (*remarks, *complaints)], sys.stderr)
    try:
        failure = _print(text, sys.stdout)
    except (Exception, KeyboardInterrupt) as error:
        status, kind, message = _failure(error)
        _print([printable(f"matchproof: {kind}: {message}, so the output is cut short"), "\n"], sys.stderr)
        return status
    if failure is None or isinstance(failure, BrokenPipeError):
        return _BROKEN_PIPE if failure else status
    _print([f"matchproof: error: standard output cannot be written: {failure.strerror}\n"], sys.stderr)
    return BAD_INPUT


def _prepare_streams() -> None:
    for name, descriptor in (("stdout", 1), ("stderr", 2)):
        if getattr(sys, name) is None:  # It was closed. Filling its place keeps a file from landing there.
            _silence(descriptor)
            setattr(sys, name, os.fdopen(descriptor, "w", errors="backslashreplace", closefd=False))
        elif isinstance(stream := getattr(sys, name), io.TextIOWrapper):
            stream.reconfigure(errors="backslashreplace")


def _silence(descriptor: int) -> None:
    os.dup2(os.open(os.devnull, os.O_WRONLY), descriptor)
    os.set_inheritable(descriptor, True)


def _print(pieces: Iterable[str], stream: TextIO) -> OSError | None:
    try:
        for piece in pieces:
            stream.write(piece)
        stream.flush()
    except OSError as error:
        _silence(stream.fileno())  # Or the flush at exit fails again.
        return error
    return None


@contextmanager
def _interrupts() -> Iterator[list[int]]:
    """Remember Ctrl-C, which ctypes turns into other exceptions and a finalizer swallows."""
    heard: list[int] = []

    def hear(number: int, _: object) -> None:
        heard.append(number)
        raise KeyboardInterrupt

    ours = threading.current_thread() is threading.main_thread()
    if ours := ours and signal.getsignal(signal.SIGINT) is signal.default_int_handler:
        signal.signal(signal.SIGINT, hear)
    try:
        yield heard
    except Exception:
        if heard:
            raise KeyboardInterrupt from None
        raise
    finally:
        if ours:
            signal.signal(signal.SIGINT, signal.default_int_handler)


def _failure(error: BaseException) -> tuple[int, str, str]:
    if isinstance(error, InputError):
        return BAD_INPUT, "error", str(error)
    if isinstance(error, OSError) and error.filename:
        return BAD_INPUT, "error", f"{error.filename}: {error.strerror}"
    if isinstance(error, UndecidedError):
        return UNDECIDED, "undecided", str(error)
    if isinstance(error, KeyboardInterrupt | MemoryError):
        return UNDECIDED, "undecided", "out of memory" if isinstance(error, MemoryError) else "interrupted"
    if os.environ.get("MATCHPROOF_DEBUG"):
        traceback.print_exception(error)
    return CRASH, "internal error", f"{type(error).__name__}: {error} (MATCHPROOF_DEBUG=1 shows where)"
