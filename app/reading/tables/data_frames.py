"""pandas objects, recognised by their shape so that pandas is never imported."""

from dataclasses import replace
from typing import Any

from matchproof.market.errors import InputError
from matchproof.reading.tables.cells import Table


def is_data_frame(source: object) -> bool:
    return all(hasattr(source, name) for name in ("columns", "index", "isna", "itertuples"))


def is_series(source: object) -> bool:
    return all(hasattr(source, name) for name in ("index", "isna", "items")) and not is_data_frame(source)


def series_dict(series: Any, origin: str) -> dict[Any, Any]:
    if series.index.has_duplicates:
        raise InputError(f"{origin}: {series.index[series.index.duplicated()][0]!r} is in the index twice")
    return {key: None if gap else value for (key, value), gap in zip(series.items(), series.isna(), strict=True)}


def frame_table(frame: Any, origin: str) -> Table:
    """The frame as `to_csv` would write it, index first."""
    if frame.columns.nlevels > 1 or frame.index.nlevels > 1:
        raise InputError(f"{origin}: has a MultiIndex; flatten it first, as with reset_index()")
    whole_numbers = set()

    def text(value: Any) -> str:
        if hasattr(value, "tolist"):
            value = value.tolist()
        if isinstance(value, list | tuple):
            return "\n".join(map(text, value))
        if isinstance(value, int | float) and not isinstance(value, bool) and abs(value) < 2**53 and not value % 1:
            whole_numbers.add(value := str(int(value)))
        return str(value)

    rows = [[text(frame.index.name or ""), *map(text, frame.columns)]]
    for values, gaps in zip(frame.itertuples(name=None), frame.isna().itertuples(name=None), strict=True):
        rows.append([text(values[0]), *("" if gap else text(v) for v, gap in zip(values[1:], gaps[1:], strict=True))])
    return replace(Table.of(origin, "row", [(range(-1, len(rows) - 1), rows)]), whole_numbers=whole_numbers)
