"""The project's Coq theory: where its sources are, what they must be, and the compiled copy in the cache."""

import hashlib
import os
from collections.abc import Mapping
from contextlib import suppress
from pathlib import Path
from tempfile import TemporaryDirectory

from matchproof.market.errors import UndecidedError
from matchproof.market.progress import announce
from matchproof.verifier.coq import earlier, programs
from matchproof.verifier.evidence.folders import Folder
from matchproof.verifier.sat.deadline import Deadline

TESTED_WITH = "Coq 8.16.1"

_HERE = Path(__file__).resolve().parent
# A wheel carries the sources beside this file.
SOURCES = _HERE / "sources" if (_HERE / "sources").is_dir() else _HERE.parents[1] / "proofs" / "coq"


def digests() -> dict[str, str]:
    """Each file's SHA-256, in the order of compiling. They are kept apart from the files that they vouch for."""
    lines = (_HERE / "theory.sha256").read_text("utf-8").splitlines()
    return {name: digest for digest, name in map(str.split, lines)}


def nearest_edition(path: Path) -> tuple[str | None, Mapping[str, str]]:
    """The commit and digests of the edition from which the folder differs least. The present one has no commit."""
    # A folder of its own, since a file that only another edition has must not count as accounted for.
    folder = Folder(path)
    editions: list[tuple[str | None, Mapping[str, str]]] = [(None, digests()), *earlier.EDITIONS.items()]
    return min(editions, key=lambda edition: len(read_sources(folder, edition[1])[1]))


def read_sources(folder: Folder, expected: Mapping[str, str]) -> tuple[dict[str, str], list[str]]:
    """The text of each file that has its expected digest, and the names of those that are changed or missing."""
    texts, wrong = {}, []
    for name, digest in expected.items():
        text = folder.text(name)
        if text is not None and hashlib.sha256(text.encode()).hexdigest() == digest:
            texts[name] = text
        else:
            wrong.append(name)
    return texts, wrong


def own_sources() -> dict[str, str]:
    texts, wrong = read_sources(Folder(SOURCES), digests()) if SOURCES.is_dir() else ({}, ["the theory"])
    if wrong:
        raise UndecidedError(f"{SOURCES}: {wrong[0]} is changed or missing; install matchproof again")
    return texts


def modules(sources: Mapping[str, str]) -> list[str]:
    return [name.removesuffix(".v") for name in sources if name.endswith(".v")]


def build(sources: Mapping[str, str], folder: Path, deadline: Deadline) -> None:
    """A refusal here says nothing against a claim: the digests fix the text, so it is this Coq that differs."""
    names = modules(sources)
    for number, name in enumerate(names, 1):
        announce(f"compiling the Coq theory, file {number} of {len(names)}")
        try:
            programs.compile_text(f"{name}.v", sources[f"{name}.v"], folder, folder, deadline)
        except programs.RefusedError as error:
            found = programs.version(folder, deadline)
            raise UndecidedError(
                f"the theory is tested with {TESTED_WITH}, and does not compile with {found}: {error}"
            ) from None


def compiled(scratch: Path, deadline: Deadline) -> Path:
    """A folder that holds the compiled theory: in the cache, or under `scratch` if there can be no cache."""
    version = programs.run("coqc", ["--version"], scratch, deadline)
    sources = own_sources()
    key = hashlib.sha256(f"{version}{digests()}".encode()).hexdigest()[:16]
    try:
        cache = Path(os.environ.get("XDG_CACHE_HOME") or Path.home() / ".cache").absolute() / "matchproof"
        library = cache / f"coq-{key}"
        if library.is_dir():
            return library
        cache.mkdir(parents=True, exist_ok=True)
        workshop = TemporaryDirectory(prefix=".building-", dir=cache)
    except (OSError, RuntimeError):  # The second is for a user with no home.
        library, workshop = scratch / "theory", TemporaryDirectory(dir=scratch)
    with workshop as path:
        (draft := Path(path) / "theory").mkdir()
        build(sources, draft, deadline)
        with suppress(OSError):  # Another run finished first, and its copy is as good.
            draft.rename(library)
    return library
