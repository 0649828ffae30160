"""Regenerate this folder's evidence: python proofs/regenerate.py [lemmas] [refutations] [sweep]

With the same Z3, a rerun changes no byte. The sweep resumes from sweep.jsonl.part after an interruption, and
replaces sweep.jsonl once it is whole.
"""

import math
import shutil
import sys
from pathlib import Path

from matchproof.cli.main import main
from matchproof.construct.generators import tight_market
from matchproof.market.formats.saving import write_atomically
from matchproof.theorems.audit import PAGE, table_page
from matchproof.theorems.journal import open_journal, read_journal
from matchproof.theorems.outcome import target_in
from matchproof.theorems.plan import Reach, key_of
from matchproof.theorems.table import Table
from matchproof.theorems.tightness import patterns
from matchproof.verifier.evidence import export, lemma_scripts
from matchproof.verifier.evidence.statements import SearchStatement
from matchproof.verifier.sat.deadline import Deadline
from matchproof.verifier.sat.isolation import isolated_call
from matchproof.verifier.search.demands import Demands
from matchproof.verifier.search.searcher import Searcher

HERE = Path(__file__).resolve().parent
REACH = Reach(14, full=True)
REFUTED = [(sizes, "definition") for sizes in patterns(7) if sizes]
REFUTED += [([couples - 1], "run") for couples in (*range(8, 21), 25, 30)]


def lemmas() -> None:
    shutil.rmtree(HERE / "lemmas", ignore_errors=True)
    (HERE / "lemmas").mkdir()
    write_atomically(HERE / "lemmas" / lemma_scripts.INDEX, [lemma_scripts.index_text()])


def refutations() -> None:
    shutil.rmtree(HERE / "tight", ignore_errors=True)
    for sizes, level in REFUTED:
        market, total = tight_market(sizes, sum(sizes) + len(sizes)), sum(sizes)
        # At these sizes the rivals take less room than a ladder.
        searcher = Searcher(market, target_in(market), level, Demands(), Deadline(), few_rivals=math.inf)
        # Two fixed questions, since the steps of a whole search depend on how long each takes.
        least = searcher.find(total)
        if least is None or searcher.find(total - 1) is not None:
            raise SystemExit(f"sizes {sizes}: the least total is not {total}")
        statement = SearchStatement(market, target_in(market), level, (), None, total, least.heads, searcher.rivals)
        files = isolated_call(export.evidence_files, (statement,), Deadline())
        export.write_evidence(export.packed(files), HERE / "tight" / "-".join(map(str, sizes)))


def sweep() -> None:
    draft, ordered = HERE / "sweep.jsonl.part", HERE / "sweep.jsonl.sorted"
    if status := main(["theorems", "--max-n", str(REACH.max_n), "--full", "--results", str(draft)]):
        raise SystemExit(status)
    records = read_journal(draft)[1]
    ordered.unlink(missing_ok=True)
    with open_journal(ordered, REACH) as journal:
        for task in REACH.tasks():  # In the plan's order rather than that of finishing.
            journal.append(records[key_of(task)])
    ordered.replace(HERE / "sweep.jsonl")
    write_atomically(HERE / PAGE, [table_page(Table(REACH, records))])
    draft.unlink()


if __name__ == "__main__":
    PARTS = {part.__name__: part for part in (lemmas, refutations, sweep)}
    for name in sys.argv[1:] or PARTS:
        PARTS[name]()
