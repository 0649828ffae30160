"""Time limits, whose end is always "undecided"."""

import time
from collections.abc import Iterator
from contextlib import contextmanager

from matchproof.market.errors import UndecidedError


class OutOfTimeError(UndecidedError):
    """Undecided because time ran out, so that more time might decide it."""


class Deadline:
    """A moment after which work must stop. With no seconds given, it never comes."""

    def __init__(self, seconds: float | None = None) -> None:
        self.seconds = seconds
        self._start = time.monotonic()

    def remaining(self) -> float | None:
        """The seconds left. Raises OutOfTimeError once there are none."""
        if (left := self.left()) == 0:
            raise OutOfTimeError(f"the time limit of {self.seconds:g} s ran out")
        return left

    @contextmanager
    def named(self) -> Iterator[None]:
        """Where work inside was given the seconds left, report the whole limit as what ran out."""
        try:
            yield
        except OutOfTimeError:
            self.remaining()
            raise

    def left(self) -> float | None:
        """The seconds left, which may be none at all."""
        return None if self.seconds is None else max(self.seconds - (time.monotonic() - self._start), 0)

    def within(self, seconds: float) -> "Deadline":
        """The earlier of this deadline and `seconds` from now."""
        return Deadline(min(seconds, self.remaining() or seconds))
