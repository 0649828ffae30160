"""How a market's tables were read, as `convert --explain` shows it."""

from collections.abc import Iterator, Sequence

from matchproof.market.model import Market
from matchproof.market.wording import counted
from matchproof.words.common import Facts, sides


def explained(market: Market, readings: Sequence[Facts]) -> Iterator[str]:
    for reading in readings:
        yield from _table(reading)
    if not readings:
        yield f"{market.source} says itself what each part means, so nothing was guessed."
    proposers, receivers = sides(market)
    yield f"The market has {proposers}, and {receivers} with {counted(sum(market.capacities.tolist()), 'seat')}."


def _table(reading: Facts) -> Iterator[str]:
    rows = [("", "read as", "change it with")]
    rows += [(name, str(setting["is"]), setting["change_with"]) for name, setting in reading["settings"].items()]
    unit = "row" if reading["settings"].get("lists run", {}).get("is") == "down" else "column"
    for column in reading["columns"]:
        title = f"{unit} {column['column']}" + f" {column['header'][:40]!r}" * bool(column["header"])
        rows.append((title, column["is"], column["change_with"]))
    first, second = (max(len(row[part]) for row in rows) for part in (0, 1))
    yield f"{reading['file']} holds the {reading['holds']}:"
    yield from (f"  {what:{first}}  {meaning:{second}}  {option}" for what, meaning, option in rows)
    yield ""


def how_to_answer(command: str | None) -> Iterator[str]:
    yield "To edit that reading, give these files to convert with --save-reading reading.toml."
    if command:
        yield "To take another answer, put its code in place of the likeliest one's. To accept the reading, run:"
        yield f"  {command}"
