"""Reading text in whatever encoding it was saved."""

import re
from collections.abc import Sequence
from contextlib import suppress

from matchproof.market.errors import InputError, notify
from matchproof.market.formats.files import FilePath, marked_encoding, read_bytes
from matchproof.reading.doubts import Candidate

WORKBOOK_SUFFIXES = (".xlsx", ".xlsm", ".xlsb", ".xls", ".ods")
_CODE_PAGES = {"cp932": "Japanese", "gb18030": "Chinese", "cp950": "traditional Chinese", "cp949": "Korean"}
_CODE_PAGES |= {"euc_jp": "Japanese", "cp1251": "Cyrillic", "cp1250": "Central European", "cp1253": "Greek"}


class EncodingError(InputError):
    """The value of each of the `candidates` is a code page that fits."""

    place = problem = ""
    candidates: Sequence[Candidate] = ()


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
            place, problem = f"{path}, line {line}", f"this is not {chosen or 'UTF-8'} text"
            refusal = EncodingError(f"{place}: {problem}; {advice}")
            refusal.place, refusal.problem, refusal.candidates = place, problem, [] if chosen else _encodings(data)
            raise refusal from None
        notify(f"{path}, line {line}: not UTF-8, so read as Windows-1252; if names look wrong, pass --encoding")
    if "\0" in text:
        raise InputError(f"{path}: this is not a text file")
    return text.lstrip("\ufeff").removesuffix("\x1a")


def _encodings(data: bytes) -> list[Candidate]:
    """The code pages in which the bytes are text, the likeliest first, each with some words as it reads them."""
    from charset_normalizer import from_bytes

    lines = [line for line in data.splitlines() if not line.isascii()]
    if b"\0" in data or 2 * sum("\ufffd" in line.decode(errors="replace") for line in lines) <= len(lines):
        return []  # It is no text, or most of it is UTF-8 and some is damaged.
    ranked = [
        name for match in from_bytes(data, cp_isolation=list(_CODE_PAGES)) for name in match.could_be_from_charset
    ]
    found = []
    for name in dict.fromkeys([*ranked, *_CODE_PAGES]):
        with suppress(UnicodeDecodeError):
            words = " ".join(re.findall(r"\w*[^\0-\x7f]+\w*", data.decode(name))[:4])
            found.append(Candidate(f"it is {name} ({_CODE_PAGES[name]}), and has {words!r:.60}", name))
    return found


def _unmarked_utf16(data: bytes) -> str | None:
    even, odd = data[0:400:2].count(0), data[1:400:2].count(0)
    if max(even, odd) > min(len(data), 400) // 8:
        return "utf-16-le" if odd > even else "utf-16-be"
    return None
