"""Time limits, whose end is always "undecided"."""

import time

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
        if self.seconds is None:
            return None
        left = self.seconds - (time.monotonic() - self._start)
        if left <= 0:
            raise OutOfTimeError(f"the time limit of {self.seconds:g} s ran out")
        return left

    def within(self, seconds: float) -> "Deadline":
        """The earlier of this deadline and `seconds` from now."""
        return Deadline(min(seconds, self.remaining() or seconds))
