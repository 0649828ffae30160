"""A file of results that a killed run can go on from: a header line, then one JSON line for each task."""

import json
import os
import sys
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import Any, BinaryIO

from matchproof.market.errors import InputError, notify
from matchproof.market.formats.files import read_bytes, unicode_text
from matchproof.market.formats.json_text import parse_json
from matchproof.market.formats.saving import write_atomically, writing


def read_lines(path: Path) -> tuple[Any, dict[str, Any], int]:
    """The header, the records by place, and the bytes they take: a last line cut short is not among them."""
    data = read_bytes(path)
    whole = data.rfind(b"\n") + 1
    lines = enumerate(unicode_text(data[:whole], path).split("\n"), 1)
    parsed = {f"{path}, line {n}": parse_json(line, f"{path}, line {n}", True) for n, line in lines if line.strip()}
    return parsed.pop(next(iter(parsed), ""), None), parsed, whole


@contextmanager
def appending(path: Path, header: dict[str, Any]) -> Iterator[BinaryIO]:
    """The file, locked. A new one starts with `header`."""
    with writing(path):
        if not path.exists() or not path.stat().st_size:
            write_atomically(path, [json.dumps(header), "\n"])
        file = path.open("ab")
    with file:
        if sys.platform != "win32":
            import fcntl

            try:
                fcntl.flock(file, fcntl.LOCK_EX | fcntl.LOCK_NB)
            except BlockingIOError:
                raise InputError(f"{path}: another sweep is writing to it") from None
        yield file


def drop_cut_record(file: BinaryIO, whole: int) -> None:
    if whole < os.fstat(file.fileno()).st_size:
        notify(f"{file.name}: its last record was cut short, so that task runs again")
        file.truncate(whole)


def append(file: BinaryIO, record: dict[str, Any]) -> None:
    with writing(file.name):
        file.write(json.dumps(record).encode() + b"\n")
        file.flush()
        os.fsync(file.fileno())
