"""Running a program on one market, and reading the matching that it prints."""

import subprocess
import threading
from collections import deque
from pathlib import Path
from typing import Any

from matchproof.market.errors import InputError
from matchproof.market.formats.files import unicode_text
from matchproof.market.formats.json_text import parse_json
from matchproof.market.formats.json_writing import json_pieces
from matchproof.trials.subjects import Program
from matchproof.verifier.sat.isolation import stop

OUTPUT = "its output"
_MOST_BYTES = 1 << 24
_BLOCK = 1 << 12


def run(program: Program, market: dict[str, Any], scratch: Path, aloud: bool) -> tuple[int, bytes, str]:
    """Its exit status, its output, and its last complaint. The worker's watcher ends it if it hangs."""
    path = scratch / "market.json"
    path.write_text("".join(json_pieces(market, ascii_only=True)), "ascii")
    errors = None if aloud else subprocess.PIPE
    try:
        child = subprocess.Popen(program.given(path), stdout=subprocess.PIPE, stderr=errors)
    except OSError as error:
        raise InputError(f"--program: {program.words[0]!r} cannot be run: {error.strerror}") from None
    tail: deque[bytes] = deque(maxlen=2)
    with child:
        assert child.stdout is not None
        blocks = iter(lambda: child.stderr.read(_BLOCK) if child.stderr else b"", b"")
        drain = threading.Thread(target=tail.extend, args=(blocks,), daemon=True)
        drain.start()
        printed = child.stdout.read(_MOST_BYTES + 1)
        if endless := len(printed) > _MOST_BYTES:
            stop(child)
        drain.join()
    complaints = b"".join(tail).decode(errors="replace").strip().splitlines()
    return 0 if endless else child.returncode, printed, f"{complaints[-1].strip():.300}" if complaints else ""


def matching_printed(printed: bytes) -> Any:
    """JSON, or a proposer and a receiver on each line. One who stands alone, or on no line, is unmatched."""
    if len(printed) > _MOST_BYTES:
        raise InputError(f"{OUTPUT} is over {_MOST_BYTES:,} bytes long")
    text = unicode_text(printed, OUTPUT)
    if text.lstrip().startswith(("{", "[")):
        return parse_json(text, OUTPUT, exact=True)
    pairs = []
    for number, line in enumerate(text.splitlines(), 1):
        names = [name.strip() for name in line.split(",")] if "," in line else line.split()
        if len(names) > 2:
            raise InputError(f"{OUTPUT}, line {number}: {line!r:.80} is neither JSON nor a proposer and a receiver")
        pairs += [[*names, None][:2]] if names else []
    return pairs
