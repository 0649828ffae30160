"""Auditing stored sweep results: they are whole, their table is theirs, and they rerun alike."""

import re
from collections.abc import Iterator
from contextlib import closing

from matchproof.construct.generators import tight_market
from matchproof.market.progress import announce
from matchproof.theorems.journal import reach_in, read_journal
from matchproof.theorems.plan import Reach, key_of, run_task
from matchproof.theorems.sweep import on_cores
from matchproof.theorems.table import FAILED, Table
from matchproof.verifier.evidence.checkers import Finding, Status, compare
from matchproof.verifier.evidence.folders import Folder
from matchproof.verifier.evidence.statements import SearchStatement, Statement

PAGE = "RESULTS.md"
_SLICE = Reach(3)


def table_page(table: Table) -> str:
    introduction = "Made from `sweep.jsonl` by `regenerate.py`. [README.md](README.md) explains the columns."
    return "\n".join(["# The paper, confirmed", "", introduction, "", *table.markdown(), ""])


def audit_sweep(folder: Folder, name: str, in_full: bool) -> Iterator[Finding]:
    path = folder.take(name)
    header, records, whole = read_journal(path)
    reach = reach_in(header)
    table, tasks = Table(reach, records), reach.tasks()
    statuses: dict[bool | None, Status] = {True: "passed", False: "failed", None: "not checked"}
    detail = f"{len(tasks) - len(table.undecided):,} of {len(tasks):,} tasks have a record with the right rows"
    detail += "".join(f"; {row.statement} is {FAILED}" for row in table.rows if row.status == FAILED)
    yield Finding(str(path), "records", statuses[table.confirmed], detail)
    if whole < path.stat().st_size:
        yield Finding(str(path), "records", "not checked", "its last record is cut short")
    if name == "sweep.jsonl" and PAGE in folder.names:
        yield compare(str(folder.path / PAGE), folder.text(PAGE), table_page(table))

    small = set(map(key_of, _SLICE.tasks()))
    rerun = [record["task"] for key, record in records.items() if in_full or key in small]
    with closing(on_cores(rerun, None, None) if in_full else (run_task(task, None) for task in rerun)) as results:
        for done, record in enumerate(results):
            announce("rerunning the sweep", done, len(rerun))
            if record != records[key := key_of(record["task"])]:
                status: Status = "not checked" if "undecided" in record else "failed"
                yield Finding(str(path), "rerun", status, f"the task {key} did not give its record again")
                return
    if rerun:
        yield Finding(str(path), "rerun", "passed", f"{len(rerun):,} tasks gave their records again")
    if rest := len(records) - len(rerun):
        yield Finding(str(path), "rerun", "taken on trust", f"{rest:,} larger tasks were not rerun", rest)


def judge_filing(folder: Folder, statement: Statement) -> Iterator[Finding]:
    """A claim filed as tight/3-1 must be that Theorem 5's market for the sizes 3 and 1 needs a total of 4."""
    place = folder.path.resolve()
    if place.parent.name != "tight" or not re.fullmatch(r"[1-9][0-9]{0,5}(-[1-9][0-9]{0,5})*", place.name):
        return
    sizes, market = [int(size) for size in place.name.split("-")], statement.market
    couples = sum(sizes) + len(sizes)
    holds = (
        isinstance(statement, SearchStatement)
        and (statement.minimum, statement.quotas) == (sum(sizes), ())
        and (statement.target.tolist(), market.capacities.tolist()) == (list(range(couples)), [1] * couples)
        and market.proposer_lists.tolist() == tight_market(sizes, couples).proposer_lists.tolist()
    )
    claim = f"that Theorem 5's market for the sizes {', '.join(map(str, sizes))} has a least total of {sum(sizes)}"
    detail = f"it is the claim {claim}" if holds else f"it is filed as the claim {claim}, and is another"
    yield Finding(str(folder.path), "filing", "passed" if holds else "failed", detail)
