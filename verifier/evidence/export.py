"""Writing a statement's queries, with a DRAT refutation of each that is unsatisfiable."""

import re
from collections.abc import Mapping
from pathlib import Path
from typing import Any

import z3

from matchproof.market.errors import DisagreementError, InputError, UndecidedError
from matchproof.market.formats.json_writing import json_pieces
from matchproof.market.formats.saving import require_writable, write_atomically, writing
from matchproof.market.progress import announce
from matchproof.verifier.evidence import manifest
from matchproof.verifier.evidence.folders import PACKED, compressed, is_litter
from matchproof.verifier.evidence.statements import QUERY_NAME, Statement, rebuilt_files
from matchproof.verifier.sat.solver import checked, interruptible, new_context

_QUERY_FILE = re.compile(rf"({QUERY_NAME})\.(cnf|smt2|drat|drat{re.escape(PACKED)}|variables\.json)")


def _is_ours(name: str) -> bool:
    return name == manifest.FILE_NAME or bool(_QUERY_FILE.fullmatch(name))


def require_evidence_folder(folder: Path) -> None:
    """Only a new or empty folder, or one of earlier evidence, may be written to."""
    with writing(folder):
        try:
            names = {path.name for path in folder.iterdir()}
        except FileNotFoundError:
            return
    if any(not _is_ours(name) and not is_litter(name) for name in names):
        raise InputError(f"{folder}: holds something other than evidence; give --emit a new or empty folder")
    for name in filter(_is_ours, names):
        require_writable(folder / name)


def evidence_files(statement: Statement) -> dict[str, str]:
    """The text of each file, with the manifest last."""
    files: dict[str, str] = {}
    for query in statement.queries():
        announce(f"writing out the query {query.name!r}")
        files |= rebuilt_files(statement, query)
        if not query.satisfiable:
            files[f"{query.name}.drat"] = refutation(files[f"{query.name}.cnf"])
    files[manifest.FILE_NAME] = "".join(json_pieces(manifest.manifest_document(statement)))
    return files


def packed(files: dict[str, str]) -> dict[str, str | bytes]:
    """Only what cannot be rebuilt: the refutations, compressed, and the claim."""
    proofs = {name + PACKED: compressed(text) for name, text in files.items() if name.endswith(".drat")}
    return {**proofs, manifest.FILE_NAME: files[manifest.FILE_NAME]}


def write_evidence(files: Mapping[str, str | bytes], folder: Path) -> None:
    require_evidence_folder(folder)
    with writing(folder):
        folder.mkdir(parents=True, exist_ok=True)
        # The manifest goes first and comes back last, so a half-written folder states nothing.
        for name in [manifest.FILE_NAME, *(path.name for path in folder.iterdir() if _is_ours(path.name))]:
            (folder / name).unlink(missing_ok=True)
    for name, text in files.items():
        write_atomically(folder / name, [text])


@interruptible()
def refutation(dimacs: str) -> str:
    """Z3's learnt clauses. Its own DRAT output renumbers variables and deletes clauses still in use."""
    solver = z3.Solver(ctx=(context := new_context()))
    lemmas: dict[str, None] = {}
    texts: dict[int, tuple[Any, str]] = {}  # Keeping the term keeps its address from being reused.

    def text_of(pointer: Any) -> str:
        if pointer.value not in texts:
            negated = z3.is_not(term := z3.BoolRef(pointer, context))
            name = (term.arg(0) if negated else term).decl().name()
            texts[pointer.value] = (term, "-" * negated + name.removeprefix("k!"))
        return texts[pointer.value][1]

    # The C interface is many times faster here than Z3's Python terms.
    def record(_: Any, hint: int, _count: int, _dependencies: Any, address: int) -> None:
        if text_of(z3.to_Ast(hint)) not in ("assumption", "del"):
            ref, clause = context.ref(), z3.to_AstVectorObj(address)
            literals = [z3.Z3_ast_vector_get(ref, clause, k) for k in range(z3.Z3_ast_vector_size(ref, clause))]
            lemmas[" ".join(map(text_of, literals))] = None

    listener = z3.Z3_on_clause_eh(record)
    z3.Z3_solver_register_on_clause(context.ref(), solver.solver, None, listener)
    solver.from_string(dimacs)
    answer = checked(solver)
    if answer == z3.unknown:
        raise UndecidedError(f"Z3 stopped before it had a refutation to write: {solver.reason_unknown()}")
    if answer == z3.sat:
        raise DisagreementError("a query that was refuted is satisfiable when rebuilt")
    return "".join(f"{lemma} 0\n" for lemma in lemmas if lemma) + "0\n"
