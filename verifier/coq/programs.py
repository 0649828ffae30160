"""Running coqc and coqchk, and telling their refusals from their crashes."""

import re
import shutil
import subprocess
from pathlib import Path

from matchproof.market.errors import UndecidedError
from matchproof.verifier.sat.deadline import Deadline

LIBRARY = "Matchproof"

_MISHAP = re.compile(r"out of memory|not enough memory|stack overflow|user interrupt|anomaly|system error", re.I)


class RefusedError(UndecidedError):
    """Coq reported an error in what it was given. That alone does not make a claim false."""


def run(program: str, arguments: list[str], folder: Path, deadline: Deadline) -> str:
    """All that the program printed, if it succeeded."""
    if (path := shutil.which(program)) is None:
        raise UndecidedError(f"{program} was not found; install Coq 8.16 (on Debian, apt install coq)")
    try:
        done = subprocess.run(
            [str(Path(path).absolute()), *arguments],
            cwd=folder,
            stdin=subprocess.DEVNULL,
            stdout=subprocess.PIPE,
            stderr=subprocess.STDOUT,
            encoding="utf-8",
            errors="replace",
            timeout=deadline.remaining(),
        )
    except subprocess.TimeoutExpired:
        deadline.remaining()
        raise UndecidedError(f"{program} ran out of time") from None
    except OSError as error:
        raise UndecidedError(f"{program} could not be run: {error.strerror}") from None
    if done.returncode == 0:
        return done.stdout
    said = " ".join(done.stdout.split())[-300:]
    if done.returncode > 0 and "Error" in done.stdout and not _MISHAP.search(done.stdout):
        raise RefusedError(f"{program} reported: {said}")
    raise UndecidedError(f"{program} stopped with status {done.returncode}, and no answer" + (said and f": {said}"))


def compile_text(name: str, text: str, folder: Path, library: Path, deadline: Deadline) -> str:
    """Compile `text` as the file `name` in a scratch folder, against the theory in `library`."""
    (folder / name).write_text(text, "utf-8")
    return run("coqc", ["-q", "-noglob", "-w", "none", "-Q", str(library), LIBRARY, name], folder, deadline)


def is_closed(printed: str) -> bool:
    """Whether this is all that `Print Assumptions` says when it finds none."""
    return printed.strip() == "Closed under the global context"
