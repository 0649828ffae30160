"""Rechecking a folder of evidence, without Z3."""

from collections.abc import Iterator
from pathlib import Path

from matchproof.market.errors import located
from matchproof.market.formats.files import read_text
from matchproof.market.formats.json_text import parse_json
from matchproof.market.progress import announce
from matchproof.verifier.evidence import manifest
from matchproof.verifier.evidence.checkers import Finding, check_refutation, check_smtlib, compare
from matchproof.verifier.evidence.statements import FalseStatementError


def stored_text(path: Path) -> str | None:
    try:
        return path.read_text(encoding="utf-8-sig")
    except (OSError, UnicodeDecodeError):
        return None


def replay_folder(folder: Path, seconds: float) -> Iterator[Finding]:
    path = folder / manifest.FILE_NAME
    statement = manifest.read_manifest(parse_json(read_text(path), path), str(path))
    try:
        with located(path):
            queries = statement.queries()
    except FalseStatementError as error:
        yield Finding(str(path), "plain code", "failed", f"it states that {statement}, but {error}")
        return
    yield Finding(str(path), "plain code", "passed", f"states that {statement}")
    for query in queries:
        announce(f"replaying {folder / query.name}")
        dimacs, smtlib = query.formula.dimacs(), query.formula.smtlib(query.satisfiable)
        cnf, smt2, drat = (folder / f"{query.name}.{suffix}" for suffix in ("cnf", "smt2", "drat"))
        yield compare(str(cnf), stored_text(cnf), dimacs)
        yield compare(str(smt2), stored_text(smt2), smtlib)
        if not query.satisfiable:
            if (proof := stored_text(drat)) is None:
                yield Finding(str(drat), "dratify", "failed", "the file is missing or unreadable")
            else:
                yield check_refutation(str(drat), dimacs, proof)
        yield check_smtlib(str(smt2), smtlib, query.satisfiable, seconds, {})
