"""The entry point, and the one place where exceptions become exit statuses."""

import gc
import io
import json
import os
import sys
import traceback
import warnings
from collections.abc import Sequence

from matchproof.cli.answer import BAD_INPUT, CRASH, UNDECIDED, Answer, printable
from matchproof.cli.parser import build_parser
from matchproof.cli.terminal import terminal_progress
from matchproof.market.errors import InputError, InputWarning, UndecidedError

_BROKEN_PIPE = 141


def main(arguments: Sequence[str] | None = None) -> int:
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(errors="backslashreplace")
    gc.set_threshold(100_000)  # A large market is millions of lists with no cycles among them.
    options = build_parser().parse_args(arguments)
    with warnings.catch_warnings(record=True) as notes:
        warnings.simplefilter("always", InputWarning)
        try:
            with terminal_progress():
                answer: Answer = options.run(options)
                # Made here, so that a failure while making it cannot follow a verdict already printed.
                text = json.dumps(answer.data()) if options.json else "\n".join(map(printable, answer.lines()))
            status, complaint = answer.status, None
        except (Exception, KeyboardInterrupt) as error:
            status, kind, message = _failure(error)
            text = json.dumps({"undecided" if status == UNDECIDED else "error": message}) if options.json else ""
            complaint = f"{kind}: {message}"
    try:
        for note in dict.fromkeys(str(note.message) for note in notes if note.category is InputWarning):
            print(printable(f"matchproof: note: {note}"), file=sys.stderr)
        if complaint:
            print(printable(f"matchproof: {complaint}"), file=sys.stderr)
        if text:
            print(text, flush=True)
    except OSError as error:
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())  # Or the flush at exit fails again.
        return _BROKEN_PIPE if isinstance(error, BrokenPipeError) else CRASH
    return status


def _failure(error: BaseException) -> tuple[int, str, str]:
    if isinstance(error, InputError):
        return BAD_INPUT, "error", str(error)
    if isinstance(error, UndecidedError):
        return UNDECIDED, "undecided", str(error)
    if isinstance(error, KeyboardInterrupt | MemoryError):
        return UNDECIDED, "undecided", "out of memory" if isinstance(error, MemoryError) else "interrupted"
    if os.environ.get("MATCHPROOF_DEBUG"):
        traceback.print_exception(error)
    return CRASH, "internal error", f"{type(error).__name__}: {error} (MATCHPROOF_DEBUG=1 shows where)"
