"""An audit of a city's market beside `solve` on the same files, and all its stable matchings."""

import json
import tempfile
from pathlib import Path

import numpy as np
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

        numbers, certificate = Path(folder, "lottery.csv"), Path(folder, "certificate.json")
        drawn = zip(strict["proposers"], np.random.default_rng(0).permutation(len(strict["proposers"])), strict=True)
        numbers.write_text("student,lottery\n" + "".join(f"{student},{number}\n" for student, number in drawn))
        for label, lists, breaking, told in (
            ("four priority classes", classes, ("--break-ties", "single"), ()),
            ("the same, drawn by separate lotteries", classes, ("--break-ties", "multiple"), ()),
            ("the same, with a published lottery", classes, ("--lottery", numbers), ("--lottery", numbers)),
            ("strict lists", strict["receivers"], (), ()),
        ):
            path.write_text(json.dumps({**strict, "receivers": lists}))
            audit = command("audit", path, "--target", result, *told, "--certificate", certificate)
            commands = [command("solve", path, *breaking, "-o", result), audit, command("verify", certificate)]
            solving, auditing, verifying = in_turns(commands, 3)
            yield row(f"`audit --certificate`, {label}", solving, auditing)
            yield row("`verify` of that certificate", solving, verifying)
        for seats, rounds in ((99, 3), (100, 1)):
            path.write_text(json.dumps({**strict, "capacities": dict.fromkeys(strict["capacities"], seats)}))
            listed = matchproof.solve(path, all=True)
            label = f"{'all' if listed.complete else 'the first'} {len(listed.matchings or ()):,}"
            commands = [command("solve", path), command("solve", path, "--all", status=0 if listed.complete else 3)]
            yield row(f"`solve --all` with {seats} seats each, listing {label}", *in_turns(commands, rounds))
