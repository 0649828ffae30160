"""Reading text in whatever encoding it was saved."""

import re

from matchproof.market.errors import InputError, notify
from matchproof.market.formats.files import FilePath, marked_encoding, read_bytes

WORKBOOK_SUFFIXES = (".xlsx", ".xlsm", ".xlsb", ".xls", ".ods")


def split_sheet(path: str) -> tuple[str, str | None]:
    """The file and the sheet of "book.xlsx:Sheet1"."""
    parts = re.fullmatch(r"(.*\.(?:xls[xmb]?|ods|json|ya?ml)):(.+)", path, re.IGNORECASE)
    return (parts[1], parts[2]) if parts else (path, None)


def read_text(path: FilePath, encoding: str | None = None, advice: str = "name its encoding with --encoding") -> str:
    data = read_bytes(path)
    chosen = marked_encoding(data) or encoding or _unmarked_utf16(data)
    try:
        text = data.decode(chosen or "utf-8")
    except LookupError:
        raise InputError(f"--encoding: {encoding!r} is not a known text encoding") from None
    except UnicodeDecodeError as error:
        line = data.count(b"\n", 0, error.start) + 1
        text = data.decode("cp1252", "replace")
        # Any valid multi-byte character means damaged UTF-8, and a run of high bytes means another script.
        western = data.decode("utf-8", "ignore").isascii() and not re.search(rb"[\x80-\xff]{3}|\0", data)
        if chosen or "\ufffd" in text or not western:
            raise InputError(f"{path}, line {line}: this is not {chosen or 'UTF-8'} text; {advice}") from None
        notify(f"{path}, line {line}: not UTF-8, so read as Windows-1252; if names look wrong, pass --encoding")
    if "\0" in text:
        raise InputError(f"{path}: this is not a text file")
    return text.lstrip("\ufeff").removesuffix("\x1a")


def _unmarked_utf16(data: bytes) -> str | None:
    even, odd = data[0:400:2].count(0), data[1:400:2].count(0)
    if max(even, odd) > min(len(data), 400) // 8:
        return "utf-16-le" if odd > even else "utf-16-be"
    return None
