"""The checker's sources: where they are, and what they must be."""

from pathlib import Path

from matchproof.market.errors import UndecidedError
from matchproof.verifier.coq import theory
from matchproof.verifier.evidence.folders import Folder

_HERE = Path(__file__).resolve().parent
# A wheel carries the sources beside this file.
SOURCES = _HERE / "sources" if (_HERE / "sources").is_dir() else _HERE.parents[1] / "proofs" / "checker"

# The files of the main theory that the checker imports, in the order of compiling.
BORROWED = ("Spec.v", "Notions.v", "Finite.v", "Stability.v", "Uniqueness.v", "Bound.v")
THEOREM, EXTRACTION, DRIVER = "Soundness.v", "Extract.v", "driver.ml"


def digests() -> dict[str, str]:
    """Each file's SHA-256, in the order of compiling. They are kept apart from the files that they vouch for."""
    lines = (_HERE / "checker.sha256").read_text("utf-8").splitlines()
    return {name: digest for digest, name in map(str.split, lines)}


def read_sources(folder: Folder) -> tuple[dict[str, str], list[str]]:
    """The text of each file that is the project's own, and the names of those that are changed or missing."""
    return theory.read_sources(folder, digests())


def own_sources() -> dict[str, str]:
    texts, wrong = read_sources(Folder(SOURCES)) if SOURCES.is_dir() else ({}, ["the checker"])
    if wrong:
        raise UndecidedError(f"{SOURCES}: {wrong[0]} is changed or missing; install matchproof again")
    return texts
