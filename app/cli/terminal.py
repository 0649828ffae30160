"""Progress on standard error, when that is a terminal and the work has lasted a moment."""

import shutil
import sys
import threading
import time
from collections.abc import Iterator
from contextlib import contextmanager

from matchproof.cli.answer import printable
from matchproof.market.progress import listening

_QUIET_SECONDS = 0.7
_REFRESH_SECONDS = 0.2


class _Display:
    """Drawn from a thread, so that the clock keeps running while a solver has the main one."""

    def __init__(self) -> None:
        self.finished = threading.Event()
        self._state: tuple[str, int | None, int | None] = ("working", None, None)
        self._stage_began = (time.monotonic(), 0)

    def update(self, stage: str, done: int | None, total: int | None) -> None:
        if stage != self._state[0]:
            self._stage_began = (time.monotonic(), done or 0)
        self._state = (stage, done, total)

    def draw_until_finished(self) -> None:
        if self.finished.wait(_QUIET_SECONDS):
            return
        from tqdm import tqdm

        while True:
            width = shutil.get_terminal_size().columns - 1
            (stage, done, total), (began, initial) = self._state, self._stage_began
            layout = None if total else "{desc} [{elapsed}]" if done is None else "{desc}: {n} [{elapsed}]"
            elapsed, label = time.monotonic() - began, printable(stage)
            line = tqdm.format_meter(done or 0, total or 0, elapsed, width, label, bar_format=layout, initial=initial)
            print(f"\r{line[:width]:<{width}}", end="", file=sys.stderr, flush=True)
            if self.finished.wait(_REFRESH_SECONDS):
                print(f"\r{'':<{width}}\r", end="", file=sys.stderr, flush=True)
                return


@contextmanager
def terminal_progress() -> Iterator[None]:
    if not sys.stderr.isatty():
        yield
        return
    display = _Display()
    thread = threading.Thread(target=display.draw_until_finished, daemon=True)
    thread.start()
    try:
        with listening(display.update):
            yield
    finally:
        display.finished.set()
        thread.join()
