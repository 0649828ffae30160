"""A city's market from CSV files, beside the same market from JSON."""

import csv
import tempfile
from collections.abc import Iterable
from pathlib import Path

from measuring import Rows, city, command, in_turns

import matchproof


def save_tables(market: matchproof.Market, folder: Path, quoted: bool = False) -> list[object]:
    """Save choices, ranks in long form and capacities, and return the arguments that read them."""
    document = matchproof.convert(market)
    folder.mkdir()

    def save(name: str, header: list[str], rows: Iterable[Iterable[object]]) -> Path:
        with (path := folder / name).open("w", newline="") as file:
            csv.writer(file, quoting=csv.QUOTE_NONNUMERIC if quoted else csv.QUOTE_MINIMAL).writerows([header, *rows])
        return path

    choices = ([name, *row] for name, row in document["proposers"].items())
    ranks = ([w, m, rank] for w, row in document["receivers"].items() for rank, m in enumerate(row, 1))
    return [
        save("students.csv", ["student", *(f"choice {number}" for number in range(1, 13))], choices),
        *("--receivers", save("schools.csv", ["school", "student", "rank"], ranks)),
        *("--capacities", save("seats.csv", ["school", "capacity"], document["capacities"].items())),
    ]


def reading() -> Rows:
    yield "`solve` on 80,000 students and 800 schools", "seconds", "times JSON's", "peak MB", "times JSON's"
    with tempfile.TemporaryDirectory() as folder:
        market = city()
        document = {key: part for key, part in matchproof.convert(market).items() if key != "matching"}
        matchproof.convert(document, path := Path(folder, "market.json"))
        plain, quoted = save_tables(market, Path(folder, "plain")), save_tables(market, Path(folder, "quoted"), True)
        base, *costs = in_turns([command("solve", *arguments) for arguments in ([path], plain, quoted)], 5)
    yield "from JSON", f"{base[0]:.2f}", "", f"{base[1]:.0f}", ""
    for label, (time, peak) in zip(("from three CSV files", "the same with every name in quotes"), costs, strict=True):
        yield label, f"{time:.2f}", f"{time / base[0]:.1f}", f"{peak:.0f}", f"{peak / base[1]:.1f}"
