"""Sweep results on disk: a header line, then one JSON line for each task, appended as it finishes."""

import json
import re
import sys
from collections.abc import Iterator
from contextlib import ExitStack, contextmanager
from pathlib import Path
from typing import Any, BinaryIO

from matchproof import __version__
from matchproof.market.errors import InputError
from matchproof.market.formats.documents import require_document
from matchproof.market.formats.saving import write_atomically
from matchproof.market.formats.schemas import require_form
from matchproof.theorems.appending import append, appending, drop_cut_record, read_lines
from matchproof.theorems.outcome import PERHAPS, SOME
from matchproof.theorems.plan import MOST_COUPLES, VERSION, Reach, is_task, key_of, rows_of

FORMAT = "matchproof-sweep"

Records = dict[str, dict[str, Any]]

_TALLIES = {
    "census": r"{} {} {} (minimum -?\d+|paper above)|divorces refused",
    "completed": r"{} {} {} representatives",
    "divorces": r"repeated divorces",
}


def read_journal(path: Path) -> tuple[dict[str, Any], Records, int]:
    """The header, the records, and the bytes they take: a last line cut short by a kill is not among them."""
    header, parsed, whole = read_lines(path)
    require_document(header, FORMAT, VERSION, path)
    if header["max_n"] > MOST_COUPLES:
        raise InputError(f"{path}, at 'max_n': the maximum here is {MOST_COUPLES}")
    by_task: Records = {}
    for place, record in parsed.items():
        require_form(record, "sweep.schema.json#/$defs/record", place)
        if flaw := _flaw_in(record):
            raise InputError(f"{place}: this is not the result of a task: {flaw}")
        if by_task.setdefault(key_of(record["task"]), record) is not record:
            raise InputError(f"{place}: this repeats the task {key_of(record['task'])}")
    return header, by_task, whole


def reach_in(header: dict[str, Any]) -> Reach:
    return Reach(header["max_n"], header["full"], header["version"])


def _flaw_in(record: Any) -> str | None:
    if not is_task(task := record["task"]):
        return "no sweep has such a task"
    cases, tally, counterexamples = (record.get(key, {}) for key in ("cases", "tally", "counterexamples"))
    rows = rows_of(task)
    if stray := (cases.keys() | counterexamples.keys()) - rows.keys():
        return f"its task does not fill the row {min(stray)!r}"
    for row, expected in rows.items():
        count = cases.get(row, 0)
        # A failure can cut a task's other checks short.
        if not counterexamples and expected != PERHAPS and not (count > 0 and expected in (SOME, count)):
            return f"it has {count} cases for the row {row!r}, which its task fills" + f" with {expected}" * (
                expected > 0
            )
    if not all(re.fullmatch(_TALLIES.get(task[0], "(?!)").format(*task[1:]), key) for key in tally):
        return "its task keeps no such tally"
    return None


class Journal:
    """The records so far. With no file, they are kept in memory only."""

    def __init__(self, records: Records, file: BinaryIO | None) -> None:
        self.records, self._file = records, file

    def append(self, record: dict[str, Any]) -> None:
        self.records[key_of(record["task"])] = record
        if self._file:
            append(self._file, record)


@contextmanager
def open_journal(path: Path | None, reach: Reach) -> Iterator[Journal]:
    """The file's header is brought up to `reach`, so that it covers the records that will be added."""
    if path is None:
        yield Journal({}, None)
        return
    header: dict[str, Any] = {"format": FORMAT, "version": VERSION, "max_n": reach.max_n, "full": reach.full}
    with ExitStack() as files:
        file = files.enter_context(appending(path, {**header, "written_by": [__version__]}))
        old, records, whole = read_journal(path)
        drop_cut_record(file, whole)
        if any(key_of(task) not in records for task in reach.tasks()):
            earlier = reach_in(old)
            if earlier.max_n >= reach.max_n and earlier.full >= reach.full and earlier.version == VERSION:
                header = old
            header = {**header, "written_by": list(dict.fromkeys([*old.get("written_by", ["0.1.0"]), __version__]))}
            if header != old:
                if sys.platform == "win32":  # It cannot replace a file that is open.
                    file.close()
                write_atomically(path, (json.dumps(line) + "\n" for line in [header, *records.values()]))
                file = files.enter_context(appending(path, header))
        yield Journal(records, file)
