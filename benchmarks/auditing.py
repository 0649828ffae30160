"""An audit of a city's market beside `solve` on the same files, and all its stable matchings."""

import json
import tempfile
from pathlib import Path

from measuring import Rows, city, command, in_turns

import matchproof


def audits() -> Rows:
    yield "80,000 students and 800 schools", "seconds", "`solve`", "ratio", "peak MB"
    strict = {key: part for key, part in matchproof.convert(city()).items() if key != "matching"}
    classes = {
        school: [row[len(row) * k // 4 : len(row) * (k + 1) // 4] for k in range(4)]
        for school, row in strict["receivers"].items()
    }
    with tempfile.TemporaryDirectory() as folder:
        path, result = Path(folder, "market.json"), Path(folder, "result.csv")

        def row(label: str, solving: tuple[float, float], cost: tuple[float, float]) -> tuple[str, ...]:
            return label, f"{cost[0]:.1f}", f"{solving[0]:.1f}", f"{cost[0] / solving[0]:.1f}", f"{cost[1]:,.0f}"

        for label, document in (("four priority classes", {**strict, "receivers": classes}), ("strict lists", strict)):
            path.write_text(json.dumps(document))
            solve = command("solve", path, "--break-ties", "single", "-o", result)
            yield row(f"`audit`, {label}", *in_turns([solve, command("audit", path, "--target", result)], 3))
        for seats, rounds in ((99, 3), (100, 1)):
            path.write_text(json.dumps({**strict, "capacities": dict.fromkeys(strict["capacities"], seats)}))
            listed = matchproof.solve(path, all=True)
            label = f"{'all' if listed.complete else 'the first'} {len(listed.matchings or ()):,}"
            commands = [command("solve", path), command("solve", path, "--all", status=0 if listed.complete else 3)]
            yield row(f"`solve --all` with {seats} seats each, listing {label}", *in_turns(commands, rounds))
