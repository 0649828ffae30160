"""What the verbs share: the types of their arguments, and a base for their results."""

import math
import os
from collections.abc import Mapping, Sequence
from contextlib import suppress
from dataclasses import fields
from typing import Any, ClassVar, NoReturn, Protocol

import numpy as np
from numpy.typing import NDArray

from matchproof.market.errors import InputError, TooLargeError
from matchproof.market.lists import Lists
from matchproof.market.model import Market
from matchproof.market.names import Name
from matchproof.report.notebook import summary_table
from matchproof.verifier.sat.deadline import Deadline


class PandasData(Protocol):
    """A DataFrame or a Series."""

    def isna(self) -> Any: ...


Data = str | os.PathLike[str] | Mapping[Any, Any] | Sequence[Any] | NDArray[Any] | PandasData
MarketLike = Market | Data


class Result:
    """An object is true by default, which would let `if verify(...)` pass whatever the answer."""

    _also_shown: ClassVar[tuple[str, ...]] = ()

    def __bool__(self) -> NoReturn:
        raise TypeError(f"a {type(self).__name__} is neither true nor false; test one of its attributes")

    def _repr_html_(self) -> str:
        """Notebooks show this."""
        kind: Any = type(self)
        shown = [field.name for field in fields(kind) if field.repr]
        shown += [name for name in kind._also_shown if name not in shown]
        values = {}
        for name in shown:
            with suppress(TooLargeError):
                values[name] = getattr(self, name)
        return summary_table(kind.__name__, values)


def require_count(value: object, what: str, least: int = 0) -> None:
    if isinstance(value, bool) or not isinstance(value, int | np.integer) or value < least:
        raise InputError(f"{what} must be a whole number from {least} up, not {value!r}")


def require_seconds(timeout: float | None) -> None:
    if timeout is not None and not (0 <= timeout < math.inf):
        raise InputError(f"the timeout must be a number of seconds from 0 up, not {timeout!r}")


def deadline_in(timeout: float | None) -> Deadline:
    """The end of a call's time, which starts now."""
    require_seconds(timeout)
    return Deadline(timeout)


def receivers_lists_by_name(market: Market, lists: Lists) -> dict[Name, list[Name]]:
    return {name: market.proposers.named(lists[number]) for number, name in enumerate(market.receivers.names)}
