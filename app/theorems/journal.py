"""Sweep results on disk: a header line, then one JSON line for each task, appended as it finishes."""

import json
import os
import sys
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import Any, BinaryIO

from matchproof.market.errors import InputError, located, notify
from matchproof.market.formats.certificates import require_format
from matchproof.market.formats.files import read_bytes
from matchproof.market.formats.json_text import parse_json
from matchproof.market.formats.saving import write_atomically
from matchproof.theorems.outcome import Task

FORMAT = "matchproof-sweep"
VERSION = 1

Records = dict[str, dict[str, Any]]


def key_of(task: Task) -> str:
    return json.dumps(task)


def read_journal(path: Path) -> tuple[dict[str, Any], Records, int]:
    """The header, the records, and the bytes they take: a last line cut short by a kill is not among them."""
    data = read_bytes(path)
    whole = data.rfind(b"\n") + 1
    lines = data[:whole].decode("utf-8-sig", "replace").split("\n")[:-1]
    header, *records = [parse_json(line, f"{path}, record {n}") for n, line in enumerate(lines) if line.strip()] or [
        None
    ]
    with located(path):
        require_format(header, FORMAT, VERSION)
        by_task: Records = {}
        for number, record in enumerate(records, 1):
            if not _well_formed(record):
                raise InputError(f"record {number} is not the result of a task")
            if by_task.setdefault(key_of(record["task"]), record) is not record:
                raise InputError(f"record {number} repeats the task {key_of(record['task'])}")
    return header, by_task, whole


def _well_formed(record: Any) -> bool:
    if not isinstance(record, dict) or not isinstance(record.get("task"), list) or "undecided" in record:
        return False
    cases, tally, counterexamples = (record.get(key, {}) for key in ("cases", "tally", "counterexamples"))
    if not all(isinstance(part, dict) for part in (cases, tally, counterexamples)):
        return False
    # Every task checks something, so a record of no cases must not count as one that is done.
    return bool(cases) and all(type(count) is int for count in [*cases.values(), *tally.values()])


class Journal:
    """The records so far. With no file, they are kept in memory only."""

    def __init__(self, records: Records, file: BinaryIO | None) -> None:
        self.records, self._file = records, file

    def append(self, record: dict[str, Any]) -> None:
        self.records[key_of(record["task"])] = record
        if self._file:
            self._file.write(json.dumps(record).encode() + b"\n")
            self._file.flush()
            os.fsync(self._file.fileno())


@contextmanager
def open_journal(path: Path | None, max_n: int, full: bool) -> Iterator[Journal]:
    if path is None:
        yield Journal({}, None)
        return
    if not path.exists() or not path.stat().st_size:
        write_atomically(path, [json.dumps({"format": FORMAT, "version": VERSION, "max_n": max_n, "full": full}), "\n"])
    try:
        file = path.open("ab")
    except OSError as error:
        raise InputError(f"{path}: cannot be written: {error.strerror}") from None
    with file:
        if sys.platform != "win32":
            import fcntl

            try:
                fcntl.flock(file, fcntl.LOCK_EX | fcntl.LOCK_NB)
            except BlockingIOError:
                raise InputError(f"{path}: another sweep is writing to it") from None
        _, records, whole = read_journal(path)
        if whole < path.stat().st_size:
            notify(f"{path}: its last record was cut short, so that task runs again")
            file.truncate(whole)
        yield Journal(records, file)
