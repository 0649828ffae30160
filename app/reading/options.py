"""The choices that settle what a file alone leaves open, and a record of which were heeded."""

import shlex
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any

from matchproof.market.errors import InputError

FORMATS = ("json", "yaml", "table", "xlsx", "algmatch", "algmatch-sm", "algmatch-hr", "preflib")
TIE_RULES = ("order", "single", "multiple")
PRIORITY_RULES = (*TIE_RULES, "tied")
SIDES = ("proposers", "receivers")
PARTS = (*SIDES, "capacities", "target")
_FILES = (*PARTS, "priorities", "lottery")

# One value for every file, several, or values by file. A text may start with its file, as in "receivers=scores".
PerFile = str | int | Sequence[str | int] | Mapping[str, str | int | Sequence[str | int]] | None

_ALLOWED = {
    "format": FORMATS,
    "layout": ("choices", "long", "matrix"),
    "values": ("ranks", "scores"),
    "rows": SIDES,
    "header": ("yes", "no"),
    "lists-run": ("across", "down"),
    "best-grade": ("highest", "lowest"),
    "decimal": ("point", "comma"),
    "break-ties": TIE_RULES,
    "repeats": ("keep-first",),
    "repeated-answers": ("keep-last", "keep-first"),
}
_TAKES_A_PAIR = ("layout", "values", "rows", "header", "lists-run")
MARKS = {"comma": ",", "semicolon": ";", "tab": "\t", "bar": "|", "colon": ":", "space": " ", "newline": "\n"}
MARKS["arrow"] = "→"


@dataclass(frozen=True)
class Statement:
    """One option's value, for one part's file or for all."""

    option: str
    value: str
    part: str | None = None

    def __str__(self) -> str:
        return f"--{self.option} {shlex.quote(f'{self.part}={self.value}' if self.part else self.value)}"


def statements(**given: PerFile) -> tuple[Statement, ...]:
    found = [statement for name, values in given.items() for statement in _parsed(name.replace("_", "-"), values)]
    for statement in found:
        _require_allowed(statement.option, statement.value)
        if statement.option == "delimiter":
            require_delimiter(statement.value, "--delimiter")
    return tuple(found)


def require_delimiter(word: str, subject: str) -> None:
    if len(mark := mark_named(word)) != 1 or mark in '"\r\n':
        raise InputError(f"{subject} takes one character, or comma, semicolon, tab, bar or space, not {mark!r}")


def name_of_mark(mark: str) -> str:
    return next((word for word, known in MARKS.items() if known == mark), mark)


def mark_named(word: str) -> str:
    return MARKS.get(word, "\t" if word == "\\t" else word)


def _parsed(option: str, given: PerFile, part: str | None = None) -> Iterator[Statement]:
    if isinstance(given, Mapping):
        for key, values in given.items():
            if key not in _FILES:
                raise InputError(f"--{option}: {key!r} is not one of the files, which are {', '.join(_FILES)}")
            yield from _parsed(option, values, key)
    elif isinstance(given, str | int):
        prefix, equals, rest = (text := str(given)).partition("=")
        if equals and prefix in _FILES and not part:
            yield Statement(option, rest, prefix)
        elif option in _TAKES_A_PAIR and "," in text and not part:
            pair = zip(SIDES, text.split(",", 1), strict=True)
            yield from (Statement(option, word, side) for side, word in pair if word)
        elif text:
            yield Statement(option, text, part)
    else:
        for value in given or ():
            yield from _parsed(option, value, part)


def _require_allowed(option: str, value: str | None) -> None:
    if value and value not in _ALLOWED.get(option, (value,)):
        raise InputError(f"--{option} must be one of {', '.join(_ALLOWED[option])}, not {value!r}")


@dataclass(frozen=True)
class ReadOptions:
    format: str | None = None
    stated: tuple[Statement, ...] = ()
    break_ties: str | None = None
    seed: int | None = None
    repeats: str | None = None
    keep_zero_scores: bool = False
    priorities: str | None = None
    partial_capacities: bool = False
    accept: tuple[str, ...] = ()
    lottery: Any = None  # a column, a file or data
    heeded: set[Statement | str] = field(default_factory=set)  # An option for all files goes by its name.

    def __post_init__(self) -> None:
        for option, value in (("format", self.format), ("break-ties", self.break_ties), ("repeats", self.repeats)):
            _require_allowed(option, value)

    @property
    def priority_columns(self) -> str | None:
        """The columns or the file that --priorities names, if it does not name a rule."""
        return None if self.priorities in PRIORITY_RULES else self.priorities

    def unheeded(self) -> Iterator[str]:
        """A note for each option that had no effect."""
        for statement in dict.fromkeys(self.stated):
            if statement not in self.heeded:
                reason = "it matches no column" if "column" in statement.option else "it applies to nothing read"
                yield f"{statement} had no effect: {reason}"
        for option, given, reason in (
            ("format", self.format, "it applies to nothing read"),
            ("break-ties", self.break_ties, "no list has a tie"),
            ("repeats", self.repeats, "no list names anyone twice"),
            ("keep-zero-scores", self.keep_zero_scores, "no score is 0 or less"),
            ("partial-capacities", self.partial_capacities, "there is no table of capacities"),
            ("seed", self.seed, "no lottery was drawn"),
        ):
            if given and option not in self.heeded:
                yield f"--{option} had no effect: {reason}"


@dataclass(frozen=True)
class Told:
    """What the options say about one part's file. `alone` means that no other file is a table."""

    options: ReadOptions
    part: str
    alone: bool = True

    def all(self, option: str) -> list[Statement]:
        return [s for s in self.options.stated if s.option == option and s.part in (None, self.part)]

    def statement(self, option: str) -> Statement | None:
        """The last for this very file, or failing that the last for all files."""
        return max(reversed(self.all(option)), key=lambda statement: bool(statement.part), default=None)

    def peek(self, option: str) -> str | None:
        return statement.value if (statement := self.statement(option)) else None

    def take(self, option: str) -> str | None:
        """The value, which is about to have its effect."""
        if statement := self.statement(option):
            self.options.heeded.add(statement)
        return self.peek(option)

    def says(self, option: str, value: str) -> bool:
        """Whether the option has this value, which is then about to have its effect."""
        return self.peek(option) == value and bool(self.take(option))

    def advice(self, option: str, *values: str) -> str:
        """The option as it must be typed to change this file and no other."""
        typed = [str(Statement(option, value, None if self.alone else self.part)) for value in values]
        return " or ".join(typed)
