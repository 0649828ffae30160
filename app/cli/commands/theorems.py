"""The command `theorems`."""

from argparse import ArgumentParser, Namespace
from collections.abc import Iterator
from pathlib import Path
from typing import Any

from matchproof.cli.answer import Answer, status_of
from matchproof.cli.inputs import require_outputs
from matchproof.cli.options import Commands, add_timeout, command
from matchproof.market import limits
from matchproof.market.formats.saving import write_atomically
from matchproof.words.evidence import swept


def add(commands: Commands) -> None:
    purpose = "confirm the paper's statements, a row each"
    parser = command(
        commands, "theorems [--max-n N]", run, purpose, "theorems", "theorems --max-n 7 --results sweep.jsonl"
    )
    option = parser.add_argument
    option("--max-n", type=int, default=5, metavar="N", help="couples to which Z3 follows Theorem 5 (default: 5)")
    option("--full", action="store_true", help="widen Theorem 7, the partial census, the blocks and Proposition 8")
    add_sweep_options(parser)
    add_timeout(parser, "each task")


def add_sweep_options(parser: ArgumentParser) -> None:
    option = parser.add_argument
    option("--results", metavar="FILE", help="append each result here, and skip those already in it")
    option("--counterexample", default="counterexample.json", metavar="FILE", help="where a failure is saved")
    option("--jobs", type=int, metavar="N", help="processes (default: one a core)")
    option("--scheduler", metavar="ADDRESS", help="run on this Dask cluster instead")


def run(options: Namespace) -> Answer:
    from matchproof.api.common import require_count, require_seconds
    from matchproof.market.formats.json_writing import json_pieces
    from matchproof.theorems.journal import open_journal
    from matchproof.theorems.plan import MOST_COUPLES, Reach
    from matchproof.theorems.sweep import sweep
    from matchproof.theorems.table import FAILED, REFUTED, Table

    require_count(options.max_n, "--max-n", 1)
    limits.require_within(options.max_n, MOST_COUPLES, "couples for --max-n")
    require_count(1 if options.jobs is None else options.jobs, "--jobs", 1)
    require_seconds(options.timeout)
    require_outputs(options)
    reach = Reach(options.max_n, options.full)
    with open_journal(options.results and Path(options.results), reach) as journal:
        table = Table(reach, sweep(reach.tasks(), journal, options.timeout, options.jobs, options.scheduler))
    if failures := {row.statement: row.counterexample for row in table.rows if row.status == FAILED}:
        write_atomically(options.counterexample, json_pieces(failures))

    def data() -> dict[str, Any]:
        rows = [vars(row) for row in table.rows]
        return {
            "confirmed": table.confirmed,
            "rows": rows,
            "census": table.census,
            "undecided": table.undecided or None,
        }

    def lines() -> Iterator[str]:
        yield from table.markdown()
        refuted = any(row.status == REFUTED for row in table.rows)
        yield from swept(refuted, table.undecided, options.counterexample if failures else None)

    return Answer(status_of(table.confirmed), data, lines)
