"""Running the OCaml compiler, or the checker that it built, within a deadline."""

import subprocess
from pathlib import Path

from matchproof.market.errors import UndecidedError
from matchproof.verifier.sat.deadline import Deadline
from matchproof.verifier.sat.isolation import stop


def run(program: Path, arguments: list[str], folder: Path, deadline: Deadline, given: bytes = b"") -> tuple[int, str]:
    """The exit status, and all that was printed."""
    try:
        with subprocess.Popen(
            [program, *arguments], cwd=folder, stdin=subprocess.PIPE, stdout=subprocess.PIPE, stderr=subprocess.STDOUT
        ) as child:
            try:
                printed = child.communicate(given, deadline.remaining())[0]
            finally:
                stop(child)
    except subprocess.TimeoutExpired:
        deadline.remaining()
        raise UndecidedError(f"{program.name} ran out of time") from None
    except OSError as error:
        raise UndecidedError(f"{program} could not be run: {error.strerror}") from None
    return child.returncode, printed.decode(errors="replace").replace("\r\n", "\n")


def stopped(name: str, status: int, printed: str) -> UndecidedError:
    said = " ".join(printed.split())[-300:]
    return UndecidedError(f"{name} stopped with status {status}, and no answer" + (said and f": {said}"))
