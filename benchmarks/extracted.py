"""The proved checker beside the direct engine, its growth with ten times the entries, and its one build."""

import os
import tempfile
from collections.abc import Callable
from functools import partial
from pathlib import Path
from unittest.mock import patch

import numpy as np
from measuring import Rows, city, command, in_turns, real_markets, seconds

import matchproof
from matchproof.verifier.extracted.building import built
from matchproof.verifier.sat.deadline import Deadline


def _forced(market: Path | matchproof.Market, target: str | None, path: Path) -> None:
    matchproof.force(market, target, engine="direct").save(path)


def _manipulated(market: matchproof.Market, path: Path) -> None:
    matchproof.manipulate(market).save(path)


def _audited(market: matchproof.Market, path: Path) -> None:
    """Four priority classes at each school, and the outcome of one published lottery."""
    strict = {key: part for key, part in matchproof.convert(market).items() if key != "matching"}
    order = np.random.default_rng(0).permutation(list(strict["proposers"])).tolist()
    number = {student: place for place, student in enumerate(order)}
    classes = {
        school: [row[len(row) * k // 4 : len(row) * (k + 1) // 4] for k in range(4)]
        for school, row in strict["receivers"].items()
    }
    tied = {**strict, "receivers": classes}
    outcome = matchproof.solve(matchproof.load(tied, lottery=number)).matching
    matchproof.audit(tied, outcome, lottery=number, certificate=path)


def _row(label: str, folder: Path, *writers: Callable[[Path], None]) -> tuple[str, ...]:
    """A second writer gives the same kind of certificate with a tenth of the entries."""
    paths = [folder / f"{number}.json" for number in range(len(writers))]
    for write, path in zip(writers, paths, strict=True):
        write(path)
    commands = [command("verify", path, "--engine", "extracted") for path in paths]
    (direct, _), (time, peak), *tenth = in_turns([command("verify", paths[0], "--engine", "direct"), *commands], 2)
    growth = f"{time / tenth[0][0]:.1f}" if tenth else ""
    return label, f"{time:.1f}", f"{direct:.1f}", f"{time / direct:.1f}", f"{peak:,.0f}", growth


def extracted() -> Rows:
    yield "`verify --engine extracted`", "seconds", "`--engine direct`", "ratio", "peak MB", "growth from a tenth"
    with tempfile.TemporaryDirectory() as name, patch.dict(os.environ, XDG_CACHE_HOME=name):
        folder = Path(name)
        yield "building it, once", f"{seconds(partial(built, folder, Deadline()), rounds=1):.0f}", "", "", "", ""
        for path in real_markets():
            yield _row(f"{path.stem}, blacklists", folder, partial(_forced, path, "receiver-optimal"))
        cities = [city(students) for students in (80_000, 8000)]
        label = "80,000 students and 800 schools"
        yield _row(f"{label}, blacklists", folder, *(partial(_forced, market, None) for market in cities))
        yield _row(f"{label}, manipulation", folder, *(partial(_manipulated, market) for market in cities))
        yield _row(f"{label}, a matching with its lottery", folder, *(partial(_audited, market) for market in cities))
