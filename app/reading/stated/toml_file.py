"""A reading as a TOML file: read strictly by its schema, and written with comments."""

import json
import os
import re
import tomllib
from collections.abc import Callable, Iterator, Mapping, Sequence
from pathlib import Path
from typing import Any

from matchproof.market.errors import InputError
from matchproof.market.formats.schemas import require_form
from matchproof.reading.options import PARTS, require_delimiter
from matchproof.reading.stated import Block, Reading, blocks_of, is_stated
from matchproof.reading.text import read_text

VERSION = 1
_SCHEMA = str(Path(__file__).with_name("reading.schema.json"))
_WIDTH = 100
_LISTS = ("who choices", "who choices order", "who whom order", "who across order", "whom across order")
_LAYOUTS = {
    "proposers": _LISTS,
    "receivers": ("who", "order", "who order", *_LISTS),
    "capacities": ("who seats", "across row", "row"),
    "target": ("who whom", "whom members", "who across", "whom across", "optimal_for"),
    "lottery": ("who column", "who owner column", "who across"),
}
_GOES_WITH = {
    "separator": ("choices", "members"),
    "tied": ("separator",),
    "blank_seats": ("seats",),
    "unlimited": ("seats",),
}
_MEANINGS = {
    "unanswered": "what stands below for these is no better than any other answer; mend it, and remove this key",
    "priorities": "the receivers' lists: order, single or multiple lotteries, or tied",
    "break_ties": "order, single or multiple; leave it out to audit the ties as they are",
    "repeats": "of a name that a list has twice",
    "seats_in_names": "each receiver has the seats that stand in its name, as in Oak:3",
    "within": "the table's first and last row in the file",
    "piece": "which number counts of a pair such as 1,3",
    "align_ends": "each row's last cell counts as standing in the last column",
    "header": "the row of headers, or false for none",
    "skip": "rows to pass over",
    "keep": "only these rows count",
    "drop": "these rows do not count",
    "transpose": "each column of the file is read as a row",
    "fill_down": "a blank in these columns repeats the cell above",
    "blanks": "words for an empty cell",
    "repeated": "of several rows for one participant",
    "who": "whose list, seats or place it is",
    "count_from": "the number of the first row's owner",
    "id": "what the other files call them",
    "spellings": "what this table writes, and the name that it means",
    "whom": "the other side",
    "owner": "the receiver at which the number counts",
    "choices": "best first",
    "tied": "the names in one cell are equally good",
    "members": "all of one receiver's partners",
    "across": "the columns that each stand for one participant",
    "order": "later keys break the ties of earlier ones",
    "row": "the row that holds the seats",
    "ranges": "2-3 means 3 seats",
    "blank_seats": "the seats where a cell is blank",
    "unlimited": "words for no limit on the seats",
    "partial": "a receiver who is not here has one seat",
    "ignore": "left out on purpose",
}


def load_reading(path: str) -> Reading:
    """With its files' paths as they are from the current folder."""
    try:
        reading = tomllib.loads(read_text(path, "UTF-8", "save it as UTF-8, as TOML requires"))
    except (tomllib.TOMLDecodeError, RecursionError, ValueError) as error:
        if isinstance(error, InputError):
            raise
        raise InputError(f"{path}: not TOML: {error}") from None
    if type(version := reading.get("version")) is int and version > VERSION:
        raise InputError(f"{path}: 'version' is {version}, and the newest that this release reads is {VERSION}")
    require_form(reading, _SCHEMA, path)
    for question in reading.get("unanswered", ()):
        raise InputError(f"{path}: 'unanswered' has {question!r}; state the answers, and then remove that key")
    reading.pop("unanswered", None)
    if ("market" in reading) == ("proposers" in reading):
        raise InputError(f"{path}: a reading has either [proposers] or, for a file that holds all its parts, [market]")
    for part, table in ((name, found) for name in reading for found in _tables_in(reading[name])):
        require_delimiter(table.get("delimiter", "comma"), f"{path}, in [{part}]: 'delimiter'")
        for key in (key for key in ("file", "encoding") if "\0" in table.get(key, "")):
            raise InputError(f"{path}, in [{part}]: {key!r} holds a null character")
    for part in (*PARTS, "lottery"):
        for block in blocks_of(reading, part):
            if flaw := _flaw_in(block, part):
                raise InputError(f"{path}, in [{part}]: {flaw}")
    return dict(moved(reading, lambda file: str(Path(path).parent / file)))


def _tables_in(blocks: object) -> Iterator[Block]:
    """A part's blocks, and the tables that their orders join."""
    for block in blocks if isinstance(blocks, list) else [blocks]:
        if isinstance(block, dict):
            yield block
            yield from _tables_in(block.get("order"))


def _flaw_in(block: Block, part: str) -> str | None:
    """Every key must have its effect, so that none is believed in vain."""
    layout = block.keys() & {key for layouts in _LAYOUTS.values() for keys in layouts for key in keys.split()}
    unseated = layout - {"seats"} if part == "receivers" and "who" in layout else layout
    if layout and unseated not in [set(keys.split()) for keys in _LAYOUTS[part]]:
        known = ", or ".join(keys.replace(" ", " + ") for keys in _LAYOUTS[part])
        return f"{' + '.join(sorted(layout))} is no layout; give {known}"
    if ("file" in block) == ("optimal_for" in block) and layout != {"order"}:
        return "give 'file' or 'optimal_for', not both" if "file" in block else "the key 'file' is missing"
    idle = block.keys() - {"file", "sheet", "format", "encoding", "optimal_for", "partial", "order"}
    if idle and not is_stated(block):
        return f"{min(idle)!r} describes a table, and no columns are named; give 'who' and the rest"
    for key, partners in _GOES_WITH.items():
        if key in block and block.keys().isdisjoint(partners):
            return f"{key!r} goes with {' or '.join(map(repr, partners))}"
    if "count_from" in block and [] not in (block.get("who"), block.get("id")):
        return "'count_from' goes with who = [] or id = []"
    adds = any(table.get("repeated") == "add" for table in _tables_in(block))
    if adds and not (part == "capacities" and "seats" in block):
        return "repeated = \"add\" goes with 'seats' in [capacities]"
    if isinstance(order := block.get("order", []), str):
        return None if layout >= {"who", "whom"} else f'order = "{order}" goes with who + whom'
    if order and "separator" in block:
        return "'order' cannot go with 'separator'"
    return next(filter(None, (_flaw_in_key(key, layout, not place) for place, key in enumerate(order))), None)


def _flaw_in_key(key: Block, layout: set[str], first: bool) -> str | None:
    source = key.keys() & {"column", "owner", "choices", "across"}
    if not isinstance(across := key.get("across", [1]), list) or not across:
        return "'across' in a key of 'order' is a list of columns"
    if "spellings" in key and "choices" not in key:
        return "'spellings' in a key of 'order' goes with 'choices'"
    if first and "across" in layout and (source or "file" in key):
        return "the first key of 'order' for 'across' has no column or file"
    if first and "choices" in layout and (source != {"across"} or "file" in key):
        return "the first key of 'order' for 'choices' has 'across', with a column for each choice, and no file"
    if not (first and layout & {"across", "choices"}):
        if source & {"choices", "across"} and (source != {"choices", "across"} or "file" not in key):
            return "in a key of 'order', 'file', 'choices' and 'across' go together, in place of 'owner' and 'column'"
        if not source & {"column", "across"}:
            return "a key of 'order' has no 'column'"
    if ("file" in key) != ("who" in key) or ("file" not in key and not layout & {"whom", "across", "choices"}):
        return "a key of 'order' that looks in a table needs both 'file' and 'who'"
    if "file" not in key and (
        idle := key.keys() - {"column", "across", "best", "zero", "blank", "last", "unacceptable"}
    ):
        return f"{min(idle)!r} in a key of 'order' needs a 'file' beside it"
    return None


def moved(value: Any, path_of: Callable[[str], str]) -> Any:
    """A copy with each file's path changed."""
    if isinstance(value, list):
        return [moved(item, path_of) for item in value]
    if isinstance(value, dict):
        return {
            k: path_of(v) if k == "file" else v if k in ("across", "spellings") else moved(v, path_of)
            for k, v in value.items()
        }
    return value


def reading_text(reading: Reading, comments: Mapping[str, Sequence[str]], folder: str = "") -> str:
    """The file as it must be if it is saved in `folder`. `comments` are by part, and "" is for the top."""

    def path_of(file: str) -> str:
        try:
            relative = os.path.relpath(os.path.realpath(file), os.path.realpath(folder)) if folder else file
        except ValueError:  # Windows has no path from one drive to another.
            relative = str(Path(file).resolve())
        return Path(file if Path(file).is_absolute() else relative).as_posix()

    reading = moved({"version": VERSION, **reading}, path_of)
    parts = [part for part in ("market", *PARTS, "lottery") if part in reading]
    lines = [*_commented(comments.get("", ())), *_keys({k: v for k, v in reading.items() if k not in parts})]
    for part in parts:
        lines += ["", *_commented(comments.get(part, ()))]
        for block in blocks_of(reading, part):
            lines += [f"[[{part}]]" if isinstance(reading[part], list) else f"[{part}]", *_keys(block)]
    return "\n".join(lines) + "\n"


def _commented(lines: Sequence[str]) -> Iterator[str]:
    return (f"# {''.join(c if c.isprintable() else ascii(c)[1:-1] for c in line)}".rstrip() for line in lines)


def _keys(block: Block) -> Iterator[str]:
    for key, value in block.items():
        comment = f"  # {_MEANINGS[key]}" if key in _MEANINGS else ""
        if len(line := f"{key} = {_value(value)}") <= _WIDTH or not isinstance(value, list | dict):
            yield line + comment
        elif isinstance(value, dict):
            yield from (f"{key}.{_value(name)} = {_value(column)}" for name, column in value.items())
        else:
            yield from (f"{key} = [{comment}", *(f"  {_value(item)}," for item in value), "]")


def _value(value: Any) -> str:
    if isinstance(value, list):
        return f"[{', '.join(map(_value, value))}]"
    if isinstance(value, dict):
        keys = (key if re.fullmatch("[a-z_]+", key) else _value(key) for key in value)
        return f"{{ {', '.join(f'{key} = {_value(part)}' for key, part in zip(keys, value.values(), strict=True))} }}"
    text = json.dumps(value, ensure_ascii=False)
    return "".join(c if c.isprintable() else f"\\U{ord(c):08X}" for c in text)
