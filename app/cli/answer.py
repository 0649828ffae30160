"""What a command hands back: an exit status, and its output for programs and for people."""

import json
from collections.abc import Callable, Iterable, Iterator, Mapping
from dataclasses import dataclass
from itertools import chain
from typing import TYPE_CHECKING, Any

from matchproof.words.common import assumptions

if TYPE_CHECKING:
    from matchproof.market.model import Market

YES, NO, BAD_INPUT, UNDECIDED, CRASH = range(5)


@dataclass(frozen=True)
class Answer:
    """Only the form that is asked for gets made.

    A `long` one is printed as it is made, and a value of its data may be an iterator over pieces of JSON.
    """

    status: int
    data: Callable[[], Mapping[str, Any]]
    lines: Callable[[], Iterable[str]]
    long: bool = False

    def text(self, as_json: bool) -> Iterator[str]:
        if not as_json:
            yield from (f"{printable(line)}\n" for line in self.lines())
            return
        yield "{"
        for place, (key, value) in enumerate(self.data().items()):
            yield f"{', ' * bool(place)}{json.dumps(key)}: "
            yield from value if isinstance(value, Iterator) else [json.dumps(value)]
        yield "}\n"

    def about(self, market: "Market") -> "Answer":
        """The verdict, with what was assumed in reading its market."""
        return Answer(
            self.status,
            lambda: {**self.data(), "assumed": list(market.assumed)},
            lambda: chain(self.lines(), assumptions(market)),
            self.long,
        )


def status_of(verdict: bool | None) -> int:
    return UNDECIDED if verdict is None else YES if verdict else NO


def printable(line: str) -> str:
    """Escape control characters, so that a name cannot forge a line of output or steer the terminal."""
    return line if line.isprintable() else "".join(c if c.isprintable() else ascii(c)[1:-1] for c in line)
