"""An audit of a city's market beside `solve` on the same files, and all its stable matchings."""

import json
import tempfile
from pathlib import Path

from measuring import Rows, city, whole_process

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

        def measured(*arguments: object) -> tuple[float, float]:
            return min(whole_process("-m", "matchproof", *arguments) for _ in range(3))

        for label, document in (("four priority classes", {**strict, "receivers": classes}), ("strict lists", strict)):
            path.write_text(json.dumps(document))
            solving = measured("solve", path, "--break-ties", "single", "-o", result)[0]
            time, peak = measured("audit", path, "--target", result)
            yield f"`audit`, {label}", f"{time:.1f}", f"{solving:.1f}", f"{time / solving:.1f}", f"{peak:.0f}"
        for seats in (99, 100):
            path.write_text(json.dumps({**strict, "capacities": dict.fromkeys(strict["capacities"], seats)}))
            solving = measured("solve", path)[0]
            listed = matchproof.solve(path, all=True)
            label = f"{'all' if listed.complete else 'the first'} {len(listed.matchings or ()):,}"
            time, peak = whole_process("-m", "matchproof", "solve", path, "--all", status=0 if listed.complete else 3)
            yield (
                f"`solve --all` with {seats} seats each, listing {label}",
                f"{time:.1f}",
                f"{solving:.1f}",
                f"{time / solving:.1f}",
                f"{peak:,.0f}",
            )
