"""Data that has types already: pandas, polars and Arrow tables, and records. None of those libraries is imported."""

import math
from collections import Counter
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import replace
from typing import Any

from matchproof.market.errors import InputError
from matchproof.reading.names import tidy
from matchproof.reading.tables.cells import Cell, Flawed, Listed, Table
from matchproof.reading.vocabulary import SECTION_KEYS


def _is_pandas_frame(source: object) -> bool:
    return all(hasattr(source, name) for name in ("columns", "index", "isna", "itertuples"))


def _is_arrow_frame(source: object) -> bool:
    return hasattr(source, "to_pylist") and hasattr(source, "column_names")


def is_frame(source: object) -> bool:
    return _is_pandas_frame(source) or _is_arrow_frame(source) or hasattr(source, "iter_rows")


def is_records(data: object) -> bool:
    return isinstance(data, list | tuple) and bool(data) and all(isinstance(row, Mapping) for row in data)


def records_in(data: object) -> Sequence[Mapping[Any, Any]]:
    """Those of a list, or of an object that holds them by name. Then they share fields, which no list names."""
    if not isinstance(data, Mapping):
        return data if isinstance(data, list | tuple) and is_records(data) else ()
    if not is_records(records := list(data.values())) or not data.keys().isdisjoint(SECTION_KEYS):
        return ()
    fields = Counter(field for record in records for field in record)
    entries = {str(entry) for value in records[0].values() if isinstance(value, list) for entry in value}
    shared = max(fields.values(), default=0) > 1 and entries.isdisjoint(fields)
    if not shared or fields.keys() == {"capacity", "preferences"}:  # That is part of the JSON form.
        return ()
    heading = next((word for word in ("name", "id") if word not in fields), None)
    return [{heading: name, **record} for name, record in data.items()]


def is_series(source: object) -> bool:
    return all(hasattr(source, name) for name in ("index", "isna", "items")) and not is_frame(source)


def series_dict(series: Any, origin: str) -> dict[Any, Any]:
    if series.index.has_duplicates:
        raise InputError(f"{origin}: {series.index[series.index.duplicated()][0]!r} is in the index twice")
    return {key: _plain(value) for key, value in series.items()}


def frame_table(frame: Any, origin: str) -> Table:
    """A pandas index is the first column, as `to_csv` would write it."""
    if _is_arrow_frame(frame):
        columns = (column.to_pylist() for column in frame.columns)
        return _table(frame.column_names, zip(*columns, strict=True), origin, "row", 0)
    if not _is_pandas_frame(frame):
        return _table(frame.columns, frame.iter_rows(), origin, "row", 0)
    if frame.columns.nlevels > 1 or frame.index.nlevels > 1:
        raise InputError(f"{origin}: has a MultiIndex; flatten it first, as with reset_index()")
    return _table([frame.index.name, *frame.columns], frame.itertuples(name=None), origin, "row", 0)


def records_table(records: Sequence[Mapping[Any, Any]], origin: str) -> Table:
    """Each key is a column. An object within a record gives columns such as "scores [Oak]", as a form's grid does."""
    unnested = _unnested(records)
    flat: list[dict[Any, Any]] = [{} for _ in unnested]
    for row, record in zip(flat, unnested, strict=True):
        for key, value in record.items():
            row.update({f"{key} [{k}]": v for k, v in value.items()} if isinstance(value, Mapping) else {key: value})
    keys = list(dict.fromkeys(key for row in flat for key in row))
    unit = "record" if unnested is records else "inner record"
    return _table(keys, (map(row.get, keys) for row in flat), origin, unit, 1)


def _unnested(records: Sequence[Mapping[Any, Any]]) -> Sequence[Mapping[Any, Any]]:
    """Where the only lists are of further records, as of a school and a rank, each of those makes a row."""
    listing = {key for record in records for key, value in record.items() if isinstance(value, list) and value}
    if len(listing) != 1 or not any(is_records(record.get(*listing)) for record in records):
        return records
    rows, (key,) = [], listing
    for record in records:
        outer, inner = {k: v for k, v in record.items() if k != key}, record.get(key) or [{}]
        for each in inner if is_records(inner) else [{key: inner}]:
            rows.append(outer | {f"{key} {k}" if k in outer else k: v for k, v in each.items()})
    return rows


def _plain(value: Any) -> Any:
    """The value in Python's own types, with None for each way of saying that there is none."""
    if hasattr(value, "tolist"):
        value = value.tolist()
    if isinstance(value, list | tuple):
        return [entry for entry in map(_plain, value) if entry is not None]
    missing = (isinstance(value, float) and math.isnan(value)) or type(value).__name__ in ("NAType", "NaTType")
    return None if missing else value


def _table(header: Iterable[Any], rows: Iterable[Iterable[Any]], origin: str, unit: str, first: int) -> Table:
    whole_numbers, pointed = set(), set()

    def text(value: Any) -> str:
        if isinstance(value, int | float) and not isinstance(value, bool) and abs(value) < 2**53 and not value % 1:
            whole_numbers.add(value := str(int(value)))
        elif not isinstance(value, str):
            pointed.add(str(value))
        return str(value)

    def entry(value: Any) -> str | tuple[str, ...]:
        return tuple(tidy(text(name)) for name in value) if isinstance(value, list) else tidy(text(value))

    def cell(value: Any) -> Cell:
        if _holds_an_object(value := _plain(value)):
            return Flawed("{...}", f"{origin}: {value!r:.60} is nested too deeply; give a plain list of names")
        if isinstance(value, list):
            return Listed(entries) if (entries := tuple(filter(None, map(entry, value)))) else ""
        return "" if value is None else text(value)

    cells = [list(map(cell, row)) for row in (header, *rows)]
    table = Table.of(origin, unit, [(range(first - 1, first - 1 + len(cells)), cells)])
    return replace(table, headed=True, whole_numbers=whole_numbers, pointed=pointed)


def _holds_an_object(value: object) -> bool:
    return isinstance(value, Mapping) or (isinstance(value, list) and any(map(_holds_an_object, value)))
