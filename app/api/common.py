"""What the verbs share: the types of their arguments, and a base for their results."""

import math
import os
from collections.abc import Mapping, Sequence
from contextlib import suppress
from dataclasses import dataclass, field, fields
from typing import Any, ClassVar, NoReturn, Protocol, TypeVar

import numpy as np
from numpy.typing import NDArray

from matchproof.market.errors import InputError, TooLargeError
from matchproof.market.lists import Lists
from matchproof.market.model import Market
from matchproof.market.names import Name
from matchproof.report.notebook import summary_table
from matchproof.verifier.sat.deadline import Deadline


class Frame(Protocol):
    """A table of pandas, polars or Arrow, or a pandas Series."""

    @property
    def shape(self) -> Any: ...


Data = str | os.PathLike[str] | Mapping[Any, Any] | Sequence[Any] | NDArray[Any] | Frame
MarketLike = Market | Data


@dataclass(frozen=True)
class Result:
    """`assumed` is what the reading of the market's tables took by convention."""

    assumed: list[str] = field(default_factory=list, kw_only=True, compare=False, repr=False)
    _also_shown: ClassVar[tuple[str, ...]] = ()

    def __bool__(self) -> NoReturn:
        # An object is true by default, which would let `if verify(...)` pass whatever the answer.
        raise TypeError(f"a {type(self).__name__} is neither true nor false; test one of its attributes")

    def _repr_html_(self) -> str:
        """Notebooks show this."""
        kind: Any = type(self)
        shown = [each.name for each in fields(kind) if each.repr]
        shown += [name for name in (*kind._also_shown, "assumed") if name not in shown]
        values = {}
        for name in shown:
            with suppress(TooLargeError):
                values[name] = getattr(self, name)
        return summary_table(kind.__name__, values)


Answer = TypeVar("Answer", bound=Result)


def assuming(result: Answer, market: Market) -> Answer:
    """The result, with what was assumed in reading its market."""
    result.assumed.extend(market.assumed)
    return result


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
