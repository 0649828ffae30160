"""Running coqc and coqchk, and telling their refusals from their crashes."""

import re
import shutil
import subprocess
from pathlib import Path

from matchproof.market.errors import UndecidedError
from matchproof.verifier.sat.deadline import Deadline
from matchproof.verifier.sat.isolation import stop

LIBRARY = "Matchproof"

_ROCQ_VERBS = {"coqc": "compile", "coqchk": "check"}
_MISHAP = re.compile(
    r"out of memory|not enough memory|stack overflow|user interrupt|anomaly|system error"
    r"|bad (magic|version) number|compiled with OCaml",  # Two programs of different installations.
    re.I,
)


class RefusedError(UndecidedError):
    """Coq reported an error in what it was given. That alone does not make a claim false."""


def _command(program: str) -> list[str]:
    """Rocq 9 may have only the one program `rocq`. The checker must be that of the compiler's installation."""
    own, rocq = shutil.which(program), shutil.which("rocq")
    if rocq and not (own and shutil.which("coqc")):
        return [str(Path(rocq).absolute()), _ROCQ_VERBS[program]]
    if own is None:
        raise UndecidedError(f"neither {program} nor rocq was found; install Coq 8.16 (on Debian, apt install coq)")
    return [str(Path(own).absolute())]


def run(program: str, arguments: list[str], folder: Path, deadline: Deadline) -> str:
    """All that the program printed, if it succeeded."""
    try:
        with subprocess.Popen(
            [*_command(program), *arguments],
            cwd=folder,
            stdin=subprocess.DEVNULL,
            stdout=subprocess.PIPE,
            stderr=subprocess.STDOUT,
            encoding="utf-8",
            errors="replace",
        ) as child:
            try:
                printed = child.communicate(timeout=deadline.remaining())[0]
            finally:
                stop(child)
    except subprocess.TimeoutExpired:
        deadline.remaining()
        raise UndecidedError(f"{program} ran out of time") from None
    except OSError as error:
        raise UndecidedError(f"{program} could not be run: {error.strerror}") from None
    if child.returncode == 0:
        return printed
    said = " ".join(printed.split())[-300:]
    if child.returncode > 0 and "Error" in printed and not _MISHAP.search(" ".join(printed.split())):
        raise RefusedError(f"{program} reported: {said}")
    raise UndecidedError(f"{program} stopped with status {child.returncode}, and no answer" + (said and f": {said}"))


def version(folder: Path, deadline: Deadline) -> str:
    """The compiler's name and version, as in "Coq 8.16.1"."""
    named = re.search(r"(Coq|Rocq)\b.*version (\S+)", run("coqc", ["--version"], folder, deadline))
    return f"{named[1]} {named[2]}" if named else "a Coq of unknown version"


def compile_text(name: str, text: str, folder: Path, library: Path, deadline: Deadline) -> str:
    """Compile `text` as the file `name` in a scratch folder, against the theory in `library`."""
    (folder / name).write_text(text, "utf-8")
    return run("coqc", ["-q", "-noglob", "-w", "none", "-Q", str(library), LIBRARY, name], folder, deadline)


def is_closed(printed: str) -> bool:
    """Whether this is all that `Print Assumptions` says when it finds none."""
    return printed.strip() == "Closed under the global context"
