"""Rechecking a claim and the files beside it, without Z3."""

import hashlib
from collections.abc import Iterator

from matchproof.market.errors import located
from matchproof.market.formats.documents import read_document
from matchproof.market.formats.json_writing import json_pieces
from matchproof.market.formats.markets import market_document
from matchproof.market.progress import announce
from matchproof.verifier.evidence import manifest
from matchproof.verifier.evidence.checkers import Checkers, Finding, compare
from matchproof.verifier.evidence.folders import PACKED, Folder
from matchproof.verifier.evidence.statements import FalseStatementError, Statement, rebuilt_files


def statement_in(folder: Folder) -> Statement:
    path = folder.take(manifest.FILE_NAME)
    return manifest.read_manifest(read_document(path), str(path))


def market_named(statement: Statement) -> str:
    """Enough to tell the market from any other: the digest is that of the JSON file that `convert` writes for it."""
    market = statement.market
    text = "".join(json_pieces(market_document(market.with_matching(statement.target))))
    digest = hashlib.sha256(text.encode(errors="backslashreplace")).hexdigest()
    sides = f"{len(market.proposers):,} proposers and {len(market.receivers):,} receivers"
    return f"in the market of {sides} whose SHA-256 starts {digest[:16]}"


def replay_claim(folder: Folder, statement: Statement, checkers: Checkers) -> Iterator[Finding]:
    path, stated = folder.path / manifest.FILE_NAME, f"states that, {market_named(statement)}, {statement}"
    try:
        with located(path):
            queries = statement.queries()
    except FalseStatementError as error:
        yield Finding(str(path), "plain code", "failed", f"it {stated}, but {error}")
        return
    yield Finding(str(path), "plain code", "passed", stated)
    packed = any(name.endswith(f".drat{PACKED}") for name in folder.names)
    for query in queries:
        announce(f"replaying {folder.path / query.name}")
        rebuilt = rebuilt_files(statement, query)
        for name, text in rebuilt.items():
            if name in folder.names or not packed:
                yield compare(str(folder.path / name), folder.text(name), text)
        proofs = sorted(folder.names & {f"{query.name}.drat", f"{query.name}.drat{PACKED}"})
        for name in () if query.satisfiable else proofs or [f"{query.name}.drat"]:
            yield checkers.refutation(str(folder.path / name), rebuilt[f"{query.name}.cnf"], folder.text(name))
        script = f"{query.name}.smt2"
        yield checkers.smtlib(str(folder.path / script), rebuilt[script], query.satisfiable, {})
