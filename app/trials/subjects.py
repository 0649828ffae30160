"""What is challenged: a function in a file, a function in memory, or a program. Each can be sent to a worker."""

import hashlib
import inspect
import os
import pickle
import shlex
import shutil
import subprocess
import sys
import traceback
from collections.abc import Callable, Iterable, Sequence
from contextlib import suppress
from dataclasses import dataclass
from pathlib import Path
from types import ModuleType
from typing import Any

from matchproof.market.errors import InputError
from matchproof.market.formats.files import read_bytes
from matchproof.market.names import suggestion

Function = Callable[[dict[str, Any]], Any]

_PLACEHOLDER = "{}"


@dataclass(frozen=True)
class InFile:
    """The source is read once, so that every worker runs the same text even if the file is edited meanwhile."""

    path: str
    name: str
    source: bytes

    @classmethod
    def named(cls, reference: str) -> "InFile":
        path, _, name = reference.rpartition(":")
        if not path or not all(part.isidentifier() for part in name.split(".")):
            raise InputError(f"{reference}: give a file and a function in it, as in mine.py:holds")
        return cls(path, name, read_bytes(path))

    @property
    def label(self) -> str:
        return f"{self.path}:{self.name}"

    @property
    def files(self) -> list[str]:
        return [self.path]

    def digest(self) -> str:
        return _digest([self.name.encode(), self.source])

    def load(self) -> Function:
        """Run the file as a script would be run, except that it is not `__main__`."""
        path = Path(self.path).absolute()
        name = "challenged" if path.stem in sys.modules else path.stem
        module = sys.modules[name] = ModuleType(name)
        module.__file__, sys.argv = str(path), [self.path]
        sys.path.insert(0, str(path.parent))
        try:
            exec(compile(self.source, path, "exec", dont_inherit=True), vars(module))
        except BaseException as error:
            advice = '; put what runs it under if __name__ == "__main__"' * isinstance(error, SystemExit)
            raise InputError(f"{self.path}: loading it raised {described(error)}{advice}") from None
        found: Any = module
        for part in self.name.split("."):
            if not hasattr(found, part):
                raise InputError(f"{self.path}: it does not define {self.name!r}{suggestion(part, dir(found))}")
            found = getattr(found, part)
        return _taking_a_market(found, self.label)


@dataclass(frozen=True)
class InMemory:
    label: str
    pickled: bytes
    files: tuple[str, ...]

    @classmethod
    def of(cls, function: object) -> "InMemory":
        import cloudpickle

        label = str(getattr(function, "__name__", f"{function!r:.60}"))
        _taking_a_market(function, label)
        # A function of a module travels as its name alone, so only its file can show that it has changed.
        home = getattr(sys.modules.get(getattr(function, "__module__", "")), "__file__", None)
        try:
            return cls(label, cloudpickle.dumps(function), (home,) if home and Path(home).is_file() else ())
        except Exception as error:
            raise InputError(f"{label}: {_STAYS_HERE}: {error}; {_USE_A_FILE}") from None

    def digest(self) -> str:
        return _digest([self.pickled, *map(read_bytes, self.files)])

    def load(self) -> Function:
        try:
            function: Function = pickle.loads(self.pickled)
        except Exception as error:
            raise InputError(f"{self.label}: {_STAYS_HERE}: {error}; {_USE_A_FILE}") from None
        return function


_STAYS_HERE = "it cannot be sent to another process"
_USE_A_FILE = 'put it in a file and pass "FILE.py:NAME"'


@dataclass(frozen=True)
class Program:
    words: tuple[str, ...]

    @classmethod
    def of(cls, command: str | Sequence[str | os.PathLike[str]]) -> "Program":
        try:
            words = _split(command) if isinstance(command, str) else [os.fspath(word) for word in command]
        except (TypeError, ValueError) as error:
            raise InputError(f"--program: {command!r} cannot be split into words: {error}") from None
        if not any(_PLACEHOLDER in word for word in words[1:]):
            raise InputError('--program: write {} where the market\'s file goes, as in "./solve {}"')
        if shutil.which(words[0]) is None:
            cause = "there is no such program"
            if os.path.isfile(words[0]):  # noqa: PTH113 (Path.is_file raises for a name that is too long)
                cause = "put its interpreter in front" + f", or write ./{words[0]}" * os.access(words[0], os.X_OK)
            raise InputError(f"--program: {words[0]!r} cannot be run: {cause}")
        return cls(tuple(words))

    @property
    def label(self) -> str:
        return joined(self.words)

    @property
    def files(self) -> list[str]:
        return list(filter(os.path.isfile, [shutil.which(self.words[0]) or "", *self.words[1:]]))

    def digest(self) -> str:
        return _digest([*map(os.fsencode, self.words), *map(read_bytes, self.files)])

    def given(self, path: Path) -> list[str]:
        """Where {} is a word of its own, the braces inside other words are left alone."""
        if _PLACEHOLDER in self.words:
            return [str(path) if word == _PLACEHOLDER else word for word in self.words]
        return [word.replace(_PLACEHOLDER, str(path)) for word in self.words]


Subject = InFile | InMemory | Program


def _split(command: str) -> list[str]:
    return shlex.split(command.replace("\\", "\\\\") if sys.platform == "win32" else command)


def joined(words: Iterable[str]) -> str:
    """The words as one would type them."""
    if sys.platform == "win32":
        return subprocess.list2cmdline(words)
    return " ".join(word if word == _PLACEHOLDER else shlex.quote(word) for word in words)


def _digest(parts: Iterable[bytes]) -> str:
    return hashlib.sha256(b"".join(hashlib.sha256(part).digest() for part in parts)).hexdigest()


def _taking_a_market(function: Any, label: str) -> Function:
    if not callable(function):
        raise InputError(f"{label}: this is not a function")
    try:
        with suppress(ValueError):  # One written in C may have no signature.
            inspect.signature(function).bind({})
    except TypeError as error:
        raise InputError(f"{label}: it must take the market as its one argument: {error}") from None
    checked: Function = function
    return checked


def described(error: BaseException) -> str:
    """The exception, with the first and last places in other people's code that it passed through."""
    frames = traceback.extract_tb(error.__traceback__)[1:]
    text = type(error).__name__
    with suppress(Exception):  # Its __str__ is other people's code too.
        text += f": {' '.join(str(error).split()):.300}" if str(error).strip() else ""
    own = [frame for frame in frames if frame.filename == frames[0].filename][-1:]
    places = dict.fromkeys(f"{Path(frame.filename).name}, line {frame.lineno}" for frame in [*frames[-1:], *own])
    return f"{text} ({', from '.join(places)})" if places else text
