"""Opening a JSON file that matchproof itself wrote."""

import json
import os
import re
from collections.abc import Mapping
from typing import Any

from matchproof.market.errors import InputError
from matchproof.market.formats.files import FilePath, marked_encoding, read_bytes, unicode_text
from matchproof.market.formats.json_text import parse_json
from matchproof.market.formats.schemas import require_form

PREFIX = "matchproof-"
_OPENING = 4096
_SEARCHED = 1 << 24
_ESCAPE = re.compile(r"\\u(00[0-9a-fA-F]{2})")
_CLAIM = re.compile(rf'"\s*:\s*"{PREFIX}(certificate|evidence|lemmas|sweep)"|"format"\s*:\s*"{PREFIX}')
_DAMAGED = re.compile(r'"(format)"\s*:\s*"([\w-]+)"')


def read_document(path: FilePath) -> Any:
    return parse_document(read_bytes(path), path)


def parse_document(data: bytes, origin: FilePath) -> Any:
    return parse_json(unicode_text(data, origin), origin, exact=True)


def require_document(document: Any, name: str, newest: int, origin: object) -> None:
    """Refuse anything but a document of the format `name` that fits its schema."""
    if not isinstance(document, Mapping) or document.get("format") != name:
        raise InputError(f"{origin}: this is not a {name} file: its 'format' key does not say so")
    if type(version := document.get("version")) is int and version > newest:
        raise InputError(f"{origin}: 'version' is {version!r:.40}, and the newest that this release reads is {newest}")
    require_form(document, f"{name.removeprefix(PREFIX)}.schema.json", origin)


def format_of(path: FilePath) -> str | None:
    """Which of matchproof's formats a file claims, whatever it is called and however it spells that.

    This only chooses the reader, so it passes over faults that the reader will refuse.
    """
    if not os.path.isfile(path):  # noqa: PTH113 (Path.is_file raises for a name that is too long)
        return None
    if _decoded(read_bytes(path, _OPENING)).lstrip()[:1] not in ("{", ""):
        return None
    text = _decoded(read_bytes(path)).lstrip()
    if not text.startswith("{"):
        return None
    if PREFIX not in text and "\\u" not in text:
        return None
    try:
        # A sweep's first line is a whole object, and its other lines follow.
        pairs = json.JSONDecoder(object_pairs_hook=tuple, strict=False).raw_decode(text)[0]
    except (ValueError, RecursionError):
        pairs = _DAMAGED.findall(text)
    claimed = (value for key, value in pairs if key == "format" and isinstance(value, str))
    return next((name for name in claimed if name.startswith(PREFIX)), None)


def names_a_format(path: FilePath) -> bool:
    """Whether one of matchproof's formats is claimed anywhere in the file, as it is in a wrapped or damaged one."""
    if not os.path.isfile(path):  # noqa: PTH113
        return False
    text = _ESCAPE.sub(lambda escape: chr(int(escape[1], 16)), _decoded(read_bytes(path, _SEARCHED)))
    return _CLAIM.search(text) is not None


def _decoded(data: bytes) -> str:
    return data.decode(marked_encoding(data) or "utf-8", "replace").replace("\0", "")
