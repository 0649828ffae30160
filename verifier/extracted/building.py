"""Proving, extracting and compiling the checker, once, into the cache. proofs/checker/Makefile does the same."""

import hashlib
import os
import platform
import shutil
from collections.abc import Mapping
from contextlib import suppress
from pathlib import Path
from tempfile import TemporaryDirectory

from matchproof.market.errors import UndecidedError
from matchproof.market.progress import announce
from matchproof.verifier.coq import programs, theory
from matchproof.verifier.extracted import running, shipped
from matchproof.verifier.sat.deadline import Deadline

LIBRARY = "Standalone"
LOAD_PATH = ["-Q", "theory", programs.LIBRARY, "-Q", "checker", LIBRARY]
PROGRAM = "check-certificate.exe" if os.name == "nt" else "check-certificate"

_STAGE = "building the proved checker, which is done once"
_INSTALL = "install Coq 8.16 with its OCaml compiler (on Debian, apt install coq)"


def _compile(name: str, text: str, workshop: Path, deadline: Deadline) -> str:
    """A refusal here says nothing against a claim: the digests fix the text, so it is this Coq that differs."""
    (workshop / name).write_text(text, "utf-8")
    try:
        return programs.run("coqc", ["-q", "-noglob", "-w", "none", *LOAD_PATH, name], workshop, deadline)
    except programs.RefusedError as error:
        found = programs.version(workshop, deadline)
        raise UndecidedError(
            f"the checker is tested with {theory.TESTED_WITH}, and does not compile with {found}: {error}"
        ) from None


def prove(sources: Mapping[str, str], workshop: Path, deadline: Deadline) -> str:
    """Compile every proof. The result is what `Print Assumptions` says of the closing theorem."""
    main = theory.own_sources()
    files = {f"theory/{name}": main[name] for name in shipped.BORROWED}
    files |= {f"checker/{name}": text for name, text in sources.items() if name.endswith(".v")}
    del files[f"checker/{shipped.EXTRACTION}"]
    (workshop / "theory").mkdir()
    (workshop / "checker").mkdir()
    printed = {}
    for done, (name, text) in enumerate(files.items()):
        announce(_STAGE, done, len(files))
        printed[name] = _compile(name, text, workshop, deadline)
    return printed[f"checker/{shipped.THEOREM}"]


def build(workshop: Path, deadline: Deadline) -> Path:
    """The program, in `workshop`."""
    if not (shutil.which("coqc") or shutil.which("rocq")):
        raise UndecidedError(f"the proved checker is built with Coq, which was not found; {_INSTALL}")
    if not (compiler := shutil.which("ocamlopt")):
        raise UndecidedError(f"the proved checker is built with ocamlopt, which was not found; {_INSTALL}")
    sources = shipped.own_sources()
    if not programs.is_closed(assumed := prove(sources, workshop, deadline)):
        raise UndecidedError(f"Coq did not report a proof free of assumptions: {' '.join(assumed.split())[:300]}")
    announce("compiling the proved checker")
    _compile(f"checker/{shipped.EXTRACTION}", sources[shipped.EXTRACTION], workshop, deadline)
    (workshop / shipped.DRIVER).write_text(sources[shipped.DRIVER], "utf-8")
    arguments = ["-w", "-a", "-inline", "100", "extracted.mli", "extracted.ml", shipped.DRIVER, "-o", PROGRAM]
    status, printed = running.run(Path(compiler).absolute(), arguments, workshop, deadline)
    if status:
        raise running.stopped("ocamlopt", status, printed)
    return workshop / PROGRAM


def built(scratch: Path, deadline: Deadline) -> Path:
    """The program: in the cache, or under `scratch` if there can be no cache. Once built, it needs no Coq."""
    borrowed = [theory.digests()[name] for name in shipped.BORROWED]
    key = hashlib.sha256(f"{platform.system()}{platform.machine()}{borrowed}{shipped.digests()}".encode())
    try:
        cache = Path(os.environ.get("XDG_CACHE_HOME") or Path.home() / ".cache").absolute() / "matchproof"
        program = cache / f"checker-{key.hexdigest()[:16]}" / PROGRAM
        if program.is_file():
            return program
        program.parent.mkdir(parents=True, exist_ok=True)
        workshop = TemporaryDirectory(prefix=".building-", dir=program.parent)
    except (OSError, RuntimeError):  # The second is for a user with no home.
        program, workshop = scratch / PROGRAM, TemporaryDirectory(dir=scratch)
    with workshop as path:
        draft = build(Path(path), deadline)
        with suppress(OSError):  # On Windows, another run finished first and is using its copy.
            draft.replace(program)
    return program
