"""Rechecking the Coq files in a folder: the theory, and certificates that `--emit` wrote."""

import re
from collections.abc import Iterator, Mapping
from dataclasses import replace
from pathlib import Path
from tempfile import mkdtemp

from matchproof.market.claims import BlacklistClaim
from matchproof.market.errors import InputError, UndecidedError
from matchproof.market.progress import announce
from matchproof.verifier.coq import engine, printing, programs, theory
from matchproof.verifier.evidence.checkers import Finding
from matchproof.verifier.evidence.folders import Folder
from matchproof.verifier.sat.deadline import Deadline


def replay_certificate_files(folder: Folder, claim: BlacklistClaim, scratch: Path) -> Iterator[Finding]:
    """Check each file that states `claim` to the letter. No other text is ever given to Coq."""
    names = sorted(name for name in folder.unread if name.endswith(".v"))
    try:
        expected = printing.proof_text(claim) if names else None
    except InputError:  # No file can state it, so none is accounted for.
        return
    for name in names:
        if folder.text(name) != expected:
            folder.unread.add(name)
            continue
        subject = str(folder.path / name)
        try:
            problems = engine.judge(claim, Deadline(), scratch)
        except UndecidedError as error:
            yield Finding(subject, "coqc", "not checked", str(error))
        else:
            detail = "; ".join(problems) or f"proves the claim of {claim.market.source}"
            yield Finding(subject, "coqc", "failed" if problems else "passed", detail)


def replay_theory(folder: Folder, scratch: Path) -> Iterator[Finding]:
    """If the folder holds any of the theory, it must hold all of one edition, unchanged. It is built in `scratch`."""
    if folder.unread.isdisjoint(theory.digests()):
        return
    commit, expected = theory.nearest_edition(folder.path)
    sources, wrong = theory.read_sources(folder, expected)
    for name in wrong:
        detail = "the file is missing, or differs from that of the project's Coq theory"
        yield Finding(str(folder.path / name), "rebuild", "failed", detail)
    if not wrong:
        # An earlier edition lacks later results, so it must not pass for the present one.
        edition = f" (an earlier edition of the theory, of commit {commit})" if commit else ""
        for finding in check_theory(str(folder.path), sources, Path(mkdtemp(dir=scratch))):
            yield replace(finding, detail=finding.detail + edition)


def check_theory(subject: str, sources: Mapping[str, str], workshop: Path) -> Iterator[Finding]:
    """Compile the sources afresh, ask what each result assumes, and have coqchk go over the proofs again."""
    deadline, modules = Deadline(), theory.modules(sources)
    results = [
        f"{programs.LIBRARY}.{module}.{name}"
        for module in modules
        for name in re.findall(r"^(?:Theorem|Example) (\w+)", sources[f"{module}.v"], re.MULTILINE)
    ]
    qualified = [f"{programs.LIBRARY}.{module}" for module in modules]
    checker, version = "coqc", "this Coq"
    try:
        theory.build(sources, workshop, deadline)
        version = programs.version(workshop, deadline)
        yield Finding(subject, checker, "passed", f"all {len(modules)} files compile with {version}")

        checker = "Print Assumptions"
        # One question about them all, because each question walks through every proof beneath it.
        together = f"Definition results := ({', '.join(['tt', *results])})."
        audit = f"Require {' '.join(qualified)}.\n{together}\nPrint Assumptions results.\n"
        printed = programs.compile_text("Audit.v", audit, workshop, workshop, deadline)
        if results and programs.is_closed(printed):
            yield Finding(subject, checker, "passed", f"all {len(results)} theorems and examples assume nothing")
        else:
            found = " ".join(printed.split())[:300]
            yield Finding(subject, checker, "failed", f"not every result is closed: {found}")

        checker = "coqchk"
        announce("running coqchk")
        own = [argument for module in qualified for argument in ("-norec", module)]
        programs.run("coqchk", ["-silent", "-Q", ".", programs.LIBRARY, *own], workshop, deadline)
        yield Finding(subject, checker, "passed", "the separate checker accepts every compiled file")
    except programs.RefusedError as error:
        # Only coqchk's refusal is a verdict on the proofs. The other is of our question about them.
        yield Finding(subject, checker, "failed" if checker == "coqchk" else "not checked", f"with {version}, {error}")
    except UndecidedError as error:
        yield Finding(subject, checker, "not checked", str(error))
