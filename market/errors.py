"""The situations a caller can tell apart."""

import warnings
from collections.abc import Iterator
from contextlib import contextmanager

SHARED_LIMITS = "limits shared by several receivers, such as a supervisor's over several projects, are not supported"


class InputError(ValueError):
    """The input is malformed, ambiguous or outside what the chosen method handles."""

    def at(self, place: object) -> "InputError":
        """The same error, with `place` in front."""
        return type(self)(f"{place}: {self}")


class TooLargeError(InputError):
    """The input, or the output asked for, is past a stated limit."""


class InputWarning(UserWarning):
    """The input was read in a way that its author may want to confirm."""


class UndecidedError(RuntimeError):
    """The work stopped before it had an answer, which is neither a yes nor a no."""


class DisagreementError(RuntimeError):
    """Two independent parts of matchproof contradict each other, so neither is believed."""


def notify(message: str) -> None:
    warnings.warn(message, InputWarning, stacklevel=2)


@contextmanager
def located(place: object) -> Iterator[None]:
    """Put `place` in front of any input error raised inside, unless it is there already."""
    try:
        yield
    except InputError as error:
        if place is None or str(error).startswith((f"{place}:", f"{place},")):
            raise
        raise error.at(place) from None
