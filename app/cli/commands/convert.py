"""The command `convert`."""

from argparse import Namespace
from collections.abc import Iterator

from matchproof.cli.answer import YES, Answer
from matchproof.cli.inputs import add_market, market_from, reader_from, require_outputs
from matchproof.cli.options import Commands, command
from matchproof.cli.outputs import deliver


def add(commands: Commands) -> None:
    parser = command(
        commands,
        "convert MARKET [--explain] [-o FILE]",
        run,
        "turn any readable input into the JSON form, or show how it is read",
        "convert students.csv --receivers schools.csv --explain",
        "convert students.csv --receivers schools.csv --values scores --break-ties order -o market.json",
    )
    add_market(parser)
    parser.add_argument("-o", "--output", metavar="FILE", help=".json, .csv or .tsv (default: JSON on standard output)")
    parser.add_argument("--explain", action="store_true", help="show how each table is read, column by column")


def run(options: Namespace) -> Answer:
    from matchproof.reading.tables.explaining import description
    from matchproof.words.readings import explained

    require_outputs(options)
    reader = reader_from(options)
    market = market_from(options, reader=reader)
    if not options.explain:
        return deliver(market, options.output)
    written = deliver(market, options.output) if options.output else None
    readings = [description(applied) for applied in reader.tables]
    counts = {"proposers": len(market.proposers), "receivers": len(market.receivers)}
    counts["seats"] = sum(market.capacities.tolist())

    def lines() -> Iterator[str]:
        yield from explained(market, readings)
        yield from written.lines() if written else ()

    return Answer(YES, lambda: {"readings": readings, **counts, **(written.data() if written else {})}, lines)
