"""Rechecking by others' tools: Coq beside the direct engine, and `replay` of the committed proofs."""

import os
import tempfile
from pathlib import Path
from unittest.mock import patch

from measuring import Rows, command, in_turns, real_markets

import matchproof

_ROOT = Path(__file__).resolve().parents[1]


def coq() -> Rows:
    yield "`verify --engine coq`", "total", "seconds", "`--engine direct`", "ratio", "peak MB"
    six = _ROOT / "examples" / "six_couples.json"
    markets: dict[str, tuple[Path | matchproof.Market, str | None]] = {
        "six couples, compiling the theory first": (six, "receiver-optimal"),
        "six couples": (six, "receiver-optimal"),
        "a cyclic block of 200 couples": (matchproof.generate_tight([199]), None),
        **{path.stem: (path, "receiver-optimal") for path in real_markets()},
    }
    # An empty cache makes the first row pay for the theory, so that row can be measured only once.
    with tempfile.TemporaryDirectory() as folder, patch.dict(os.environ, XDG_CACHE_HOME=folder):
        for number, (label, (market, target)) in enumerate(markets.items()):
            forced = matchproof.force(market, target, engine="direct")
            forced.save(path := Path(folder, "cert.json"))
            commands = [command("verify", path, "--engine", engine) for engine in ("coq", "direct")]
            (time, peak), (direct, _) = in_turns(commands, 2 if number else 1)
            yield label, f"{forced.total:,}", f"{time:.1f}", f"{direct:.1f}", f"{time / direct:.0f}", f"{peak:,.0f}"


def replays() -> Rows:
    yield "`replay`", "seconds"
    for folder in ("proofs", "proofs/coq"):
        yield f"`{folder}`", f"{command('replay', _ROOT / folder)()[0]:.0f}"
