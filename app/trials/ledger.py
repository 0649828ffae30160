"""Which markets have passed, in memory and in the file of --results. A failure is not kept, but found again."""

import json
import re
from collections import defaultdict
from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from itertools import pairwise
from pathlib import Path
from typing import Any, BinaryIO

from matchproof.market.errors import InputError
from matchproof.market.formats.schemas import require_form
from matchproof.theorems.appending import append, appending, drop_cut_record, read_lines
from matchproof.theorems.cluster import release
from matchproof.trials.judging import Trial

Record = dict[str, Any]

FORMAT, VERSION = "matchproof-challenge", 1
_SCHEMA = str(Path(__file__).with_name("challenge.schema.json"))
_NUMBER = re.compile(r"-?(0|[1-9][0-9]{0,999})(\.[0-9]+)?(e[-+][0-9]{1,3})?")
_CHANGES = {
    "subject": "another function or program, or of this one before it changed",
    "question": "another question",
    "release": "another release of matchproof",
}


class Ledger:
    """`earlier` are the records that the file held, and `records` all of them, by stream."""

    def __init__(self, earlier: Mapping[str, list[Record]], file: BinaryIO | None = None) -> None:
        self.earlier, self._file = earlier, file
        self.records = defaultdict(list, {stream: list(records) for stream, records in earlier.items()})

    def add(self, record: Record) -> None:
        if record["count"]:
            self.records[record["stream"]].append(record)
            if self._file:
                append(self._file, record)

    def total(self, stream: str, key: str = "count") -> int:
        return sum(record[key] for record in self.records[stream])

    def gaps(self, stream: str, end: int) -> Iterator[range]:
        """The stream's markets below `end` that the file did not hold."""
        start = 0
        for record in self.earlier.get(stream, ()):
            yield range(start, min(record["first"], end))
            start = record["first"] + record["count"]
        yield range(start, end)


def value_in(entry: Record) -> float:
    value: float = json.loads(entry["value"])
    return value


@contextmanager
def open_ledger(path: Path | None, trial: Trial) -> Iterator[Ledger]:
    if path is None:
        yield Ledger({})
        return
    question = trial.optimal_for if trial.role == "solver" else trial.role
    about = {"release": release(), "subject": trial.subject.digest(), "question": question}
    with appending(path, {"format": FORMAT, "version": VERSION, **about}) as file:
        header, by_place, whole = read_lines(path)
        if not isinstance(header, dict) or header.get("format") != FORMAT:
            raise InputError(f"{path}: this is not a {FORMAT} file: its 'format' key does not say so")
        require_form(header, _SCHEMA, path)
        for key, change in _CHANGES.items():
            if header[key] != about[key]:
                raise InputError(f"{path}: it holds the results of {change}; give --results a new file")
        earlier = _by_stream(by_place, trial.role == "function")
        drop_cut_record(file, whole)
        yield Ledger(earlier, file)


def _by_stream(by_place: Mapping[str, Record], measured: bool) -> dict[str, list[Record]]:
    for place, record in by_place.items():
        require_form(record, f"{_SCHEMA}#/$defs/record", place)
        values = [entry["value"] for entry in record["largest"]]
        if bool(values) != measured or not all(map(_NUMBER.fullmatch, values)):
            raise InputError(f"{place}, at 'largest': {'numbers are' if measured else 'an empty list is'} needed")
    ordered = sorted(by_place.items(), key=lambda item: (item[1]["stream"], item[1]["first"]))
    for (_, before), (place, record) in pairwise(ordered):
        if before["stream"] == record["stream"] and record["first"] < before["first"] + before["count"]:
            raise InputError(f"{place}: this repeats markets of another record")
    streams = defaultdict(list)
    for _, record in ordered:
        streams[record["stream"]].append(record)
    return streams
