"""Regenerate everything in this folder but the prose: python proofs/regenerate.py

The sweep resumes from sweep.jsonl.part after an interruption, and replaces sweep.jsonl once it is whole.
"""

import shutil
from pathlib import Path

import matchproof
from matchproof.cli.main import main
from matchproof.market.formats.saving import write_atomically
from matchproof.theorems.audit import table_page
from matchproof.theorems.journal import key_of, open_journal, read_journal
from matchproof.theorems.plan import Reach
from matchproof.theorems.table import Table
from matchproof.theorems.tightness import patterns
from matchproof.verifier.evidence.lemma_scripts import all_scripts

HERE = Path(__file__).resolve().parent
REACH = Reach(8, full=True)
# As far as the folder stays under 5 MB: every pattern to seven couples.
REFUTED = [sizes for sizes in patterns(7) if sizes]


def write_lemmas() -> None:
    (HERE / "lemmas").mkdir(exist_ok=True)
    for script in all_scripts():
        write_atomically(HERE / "lemmas" / script.name, [script.text])


def write_refutations() -> None:
    shutil.rmtree(HERE / "tight", ignore_errors=True)
    for sizes in REFUTED:
        folder = HERE / "tight" / "-".join(map(str, sizes))
        result = matchproof.search(matchproof.generate_tight(sizes), level="definition", emit=folder)
        if result.minimum != sum(sizes):
            raise SystemExit(f"sizes {sizes}: the search gave {result}")


def write_sweep() -> None:
    draft, ordered = HERE / "sweep.jsonl.part", HERE / "sweep.jsonl.sorted"
    if status := main(["theorems", "--max-n", str(REACH.max_n), "--full", "--results", str(draft)]):
        raise SystemExit(status)
    records = read_journal(draft)[1]
    ordered.unlink(missing_ok=True)
    # In the plan's order rather than that of finishing, so that a rerun changes no byte.
    with open_journal(ordered, REACH.max_n, REACH.full) as journal:
        for task in REACH.tasks():
            journal.append(records[key_of(task)])
    ordered.replace(HERE / "sweep.jsonl")
    write_atomically(HERE / "RESULTS.md", [table_page(Table(REACH, records))])
    draft.unlink()


if __name__ == "__main__":
    write_lemmas()
    write_refutations()
    write_sweep()
