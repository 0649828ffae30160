"""The commands `theorems` and `replay`."""

from argparse import Namespace
from collections import Counter
from collections.abc import Iterator
from pathlib import Path
from typing import Any

from matchproof.api.common import require_count, require_seconds
from matchproof.api.replaying import replay
from matchproof.cli.answer import SHOWN, Answer, status_of
from matchproof.market import limits
from matchproof.market.formats.files import require_writable, write_atomically
from matchproof.market.formats.json_text import json_pieces

_MOST_COUPLES = 20


def run_theorems(options: Namespace) -> Answer:
    from matchproof.theorems.journal import open_journal
    from matchproof.theorems.plan import Reach
    from matchproof.theorems.sweep import sweep
    from matchproof.theorems.table import FAILED, REFUTED, Table

    require_count(options.max_n, "--max-n", 1)
    limits.require_within(options.max_n, _MOST_COUPLES, "couples for --max-n")
    require_count(1 if options.jobs is None else options.jobs, "--jobs", 1)
    require_seconds(options.timeout)
    require_writable(options.counterexample)
    reach = Reach(options.max_n, options.full)
    with open_journal(options.results and Path(options.results), reach.max_n, reach.full) as journal:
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
        if any(row.status == REFUTED for row in table.rows):
            yield "Proposition 8 is expected to fail as stated; --json gives the counterexamples found."
        yield from (f"Undecided: {entry['task']}: {entry['reason']}" for entry in table.undecided[:SHOWN])
        if failures:
            yield f"A statement failed. Its counterexample is in {options.counterexample}."

    return Answer(status_of(table.confirmed), data, lines)


def run_replay(options: Namespace) -> Answer:
    result = replay(options.folder, timeout=options.timeout)

    def lines() -> Iterator[str]:
        for finding in result.findings:
            if (finding.status, finding.checker) != ("passed", "rebuild"):
                yield f"{finding.status}: {finding.subject} ({finding.checker}): {finding.detail}"
        counts = Counter(finding.status for finding in result.findings)
        verdict = {True: "Verified", False: "Rejected", None: "Undecided"}[result.verified]
        yield f"{verdict}: {counts['passed']} passed, {counts['failed']} failed, {counts['not checked']} not checked."

    findings = [vars(finding) for finding in result.findings]
    return Answer(status_of(result.verified), lambda: {"verified": result.verified, "findings": findings}, lines)
