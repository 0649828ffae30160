"""The command `convert`."""

from __future__ import annotations

from argparse import Namespace
from pathlib import Path
from typing import TYPE_CHECKING

from matchproof.cli.answer import YES, Answer
from matchproof.cli.inputs import add_market, market_from, reader_from, require_outputs
from matchproof.cli.options import Commands, command
from matchproof.cli.outputs import deliver
from matchproof.market.errors import InputError, notify
from matchproof.market.formats.saving import same_file, write_atomically
from matchproof.words.common import written

if TYPE_CHECKING:
    from matchproof.reading.reader import Reader


def add(commands: Commands) -> None:
    parser = command(
        commands,
        "convert MARKET [--explain] [--save-reading FILE] [-o FILE]",
        run,
        "turn any readable input into the JSON form, or show how it is read",
        "convert students.csv --receivers schools.csv --explain",
        "convert students.csv --capacities seats.csv --save-reading reading.toml",
        "convert students.csv --receivers schools.csv --values scores --break-ties order -o market.json",
    )
    add_market(parser)
    parser.add_argument("-o", "--output", metavar="FILE", help=".json, .csv or .tsv (default: JSON on standard output)")
    parser.add_argument("--explain", action="store_true", help="show how each table is read, column by column")
    purpose = "write the reading as a .toml file, to edit and to give as MARKET, even if it is in doubt"
    parser.add_argument("--save-reading", metavar="FILE", help=purpose)


def run(options: Namespace) -> Answer:
    from matchproof.words.readings import explained

    require_outputs(options)
    if (saved := options.save_reading) and not saved.lower().endswith(".toml"):
        raise InputError(f"{saved}: a reading is known by its ending, so name the file .toml")
    reader = reader_from(options, "saving" if saved else None)
    try:
        market = market_from(options, reader=reader)
    except InputError:
        if saved and reader.reading is not None:
            _save(reader, saved)
            notify(f"wrote the reading to {saved}; check it, and then give it as MARKET")
        raise
    if saved:
        _save(reader, saved)
    if not options.explain and not saved:
        for text in market.assumed:
            notify(f"assumed: {text}")
        return deliver(market, options.output)
    answer = deliver(market, options.output) if options.output else Answer(YES, dict, list)
    readings = reader.descriptions()
    counts = {
        "proposers": len(market.proposers),
        "receivers": len(market.receivers),
        "seats": sum(market.capacities.tolist()),
    }
    data = {"readings": readings, **counts, **answer.data(), **({"saved_reading": saved} if saved else {})}
    lines = [*(explained(market, readings) if options.explain else ()), *answer.lines(), *written(saved)]
    return Answer(YES, lambda: data, lambda: lines).about(market)


def _save(reader: Reader, path: str) -> None:
    if any(same_file(path, read) for read in reader.files()):
        raise InputError(f"{path}: this command also reads that file; choose another name")
    write_atomically(path, [reader.text(str(Path(path).parent))])
