"""A file's bytes, and its text where no guess is needed."""

import codecs
import os
from pathlib import Path

from matchproof.market import limits
from matchproof.market.errors import InputError, located

FilePath = str | os.PathLike[str]

# UTF-32's little-endian mark starts with UTF-16's, so it is tried first.
_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
    (codecs.BOM_UTF8, "utf-8-sig"),
)


def read_bytes(path: FilePath, most: int | None = None) -> bytes:
    with located(path):
        try:
            limits.require_within(most or Path(path).stat().st_size, limits.FILE_BYTES, "bytes")
            with Path(path).open("rb") as file:
                return file.read(most)
        except OSError as error:
            raise InputError(f"cannot be read: {error.strerror}") from None


def marked_encoding(data: bytes) -> str | None:
    return next((name for mark, name in _MARKS if data.startswith(mark)), None)


def unicode_text(data: bytes, origin: object) -> str:
    """UTF-8, unless a byte-order mark says otherwise."""
    try:
        return data.decode(marked_encoding(data) or "utf-8")
    except UnicodeDecodeError as error:
        line = data.count(b"\n", 0, error.start) + 1
        raise InputError(f"{origin}, line {line}: this is not UTF-8 text, which matchproof's own files are") from None
