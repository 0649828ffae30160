"""JSON, read strictly."""

import json
import re
from collections import Counter
from typing import Any, NoReturn

from matchproof.market import limits
from matchproof.market.errors import InputError, TooLargeError

_encode = json.JSONEncoder(ensure_ascii=False).encode


def parse_json(text: str, origin: object, exact: bool = False) -> Any:
    """With `exact`, NaN and Infinity are refused, as the standard has it."""

    def refuse(word: str) -> NoReturn:
        raise InputError(f"{origin}: not JSON: it holds {word}")

    def unique_keys(pairs: list[tuple[str, Any]]) -> dict[str, Any]:
        result = dict(pairs)
        if len(result) < len(pairs):
            key = Counter(key for key, _ in pairs).most_common(1)[0][0]
            raise InputError(f"{origin}: the key {key!r} is given twice in one object{_lines_with(key, text)}")
        return result

    if not text.strip():
        raise InputError(f"{origin}: the file is empty")
    try:
        return json.loads(text, object_pairs_hook=unique_keys, parse_constant=refuse if exact else None)
    except json.JSONDecodeError as error:
        raise InputError(f"{origin}, line {error.lineno}, column {error.colno}: not JSON: {error.msg}") from None
    except RecursionError:
        raise TooLargeError(f"{origin}: nested deeper than the limit of {limits.NESTING}") from None
    except InputError:
        raise
    except ValueError:
        raise InputError(f"{origin}: a number has too many digits") from None


def _lines_with(key: str, text: str) -> str:
    starts = [match.start() for match in re.finditer(re.escape(_encode(key)) + r"\s*:", text)][:4]
    lines = dict.fromkeys(str(text.count("\n", 0, start) + 1) for start in starts)
    return f" (see line {', '.join(lines)})" if lines else ""
