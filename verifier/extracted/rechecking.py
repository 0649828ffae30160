"""Rechecking the checker's proofs, where `replay` finds them in a folder."""

from collections.abc import Iterator
from pathlib import Path
from tempfile import mkdtemp

from matchproof.market.errors import UndecidedError
from matchproof.market.progress import announce
from matchproof.verifier.coq import programs, theory
from matchproof.verifier.evidence.checkers import Finding
from matchproof.verifier.evidence.folders import Folder
from matchproof.verifier.extracted import building, shipped
from matchproof.verifier.sat.deadline import Deadline


def replay_checker(folder: Folder, scratch: Path) -> Iterator[Finding]:
    """If the folder holds the closing theorem, it must hold all the sources, unchanged. They are proved afresh."""
    if shipped.THEOREM not in folder.unread:
        return
    sources, wrong = shipped.read_sources(folder)
    for name in wrong:
        detail = "the file is missing, or differs from that of the project's proved checker"
        yield Finding(str(folder.path / name), "rebuild", "failed", detail)
    if wrong:
        return
    subject, checker, workshop = str(folder.path), "coqc", Path(mkdtemp(dir=scratch))
    modules = theory.modules({name: text for name, text in sources.items() if name != shipped.EXTRACTION})
    try:
        assumed = building.prove(sources, workshop, Deadline())
        version = programs.version(workshop, Deadline())
        yield Finding(subject, checker, "passed", f"all {len(modules)} files compile with {version}")
        if programs.is_closed(assumed):
            yield Finding(subject, "Print Assumptions", "passed", "the closing theorem assumes nothing")
        else:
            found = " ".join(assumed.split())[:300]
            yield Finding(subject, "Print Assumptions", "failed", f"the closing theorem is not closed: {found}")
        checker = "coqchk"
        announce("running coqchk")
        own = [argument for module in modules for argument in ("-norec", f"{building.LIBRARY}.{module}")]
        programs.run("coqchk", ["-silent", *building.LOAD_PATH, *own], workshop, Deadline())
        yield Finding(subject, checker, "passed", "the separate checker accepts every compiled file")
    except programs.RefusedError as error:
        # Only coqchk's refusal is a verdict on the proofs.
        yield Finding(subject, checker, "failed" if checker == "coqchk" else "not checked", str(error))
    except UndecidedError as error:
        yield Finding(subject, checker, "not checked", str(error))
