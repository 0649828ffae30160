"""Auditing stored sweep results: they are whole, the table beside them is theirs, and a slice reruns alike."""

from collections.abc import Iterator
from pathlib import Path

from matchproof.market.errors import InputError
from matchproof.market.progress import announce
from matchproof.theorems.journal import key_of, read_journal
from matchproof.theorems.plan import Reach, run_task
from matchproof.theorems.table import Table
from matchproof.verifier.evidence.checkers import Finding, Status, compare
from matchproof.verifier.evidence.replay import stored_text

_SLICE = Reach(3)


def table_page(table: Table) -> str:
    introduction = "Made from `sweep.jsonl` by `regenerate.py`. [README.md](README.md) explains the columns."
    return "\n".join(["# The paper, confirmed", "", introduction, "", *table.markdown(), ""])


def audit_sweep(path: Path, timeout: float) -> Iterator[Finding]:
    header, records, _ = read_journal(path)
    if type(header.get("max_n")) is not int or not 1 <= header["max_n"] <= 20:
        raise InputError(f"{path}: its header gives no 'max_n' from 1 to 20")
    reach = Reach(header["max_n"], header.get("full") is True)
    table, tasks = Table(reach, records), reach.tasks()
    statuses: dict[bool | None, Status] = {True: "passed", False: "failed", None: "not checked"}
    detail = f"{len(tasks) - len(table.undecided)} of {len(tasks)} tasks are recorded"
    yield Finding(str(path), "records", statuses[table.confirmed], detail)
    if (page := path.with_name("RESULTS.md")).exists():
        yield compare(str(page), stored_text(page), table_page(table))

    rerun = [task for task in _SLICE.tasks() if key_of(task) in records]
    for done, task in enumerate(rerun):
        announce("rerunning a slice of the sweep", done, len(rerun))
        record = run_task(task, timeout)
        if record != records[key_of(task)]:
            status: Status = "not checked" if "undecided" in record else "failed"
            yield Finding(str(path), "rerun", status, f"the task {key_of(task)} did not give its record again")
            return
    detail = f"{len(rerun)} small tasks gave their records again; the other {len(records) - len(rerun)} were not rerun"
    yield Finding(str(path), "rerun", "passed" if rerun else "not checked", detail)
