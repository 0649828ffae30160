"""The command `convert`."""

from argparse import Namespace

from matchproof.cli.answer import Answer
from matchproof.cli.inputs import add_market, market_from, require_outputs
from matchproof.cli.options import Commands, command
from matchproof.cli.outputs import deliver


def add(commands: Commands) -> None:
    example = "convert students.csv --receivers schools.csv --values scores --break-ties order -o market.json"
    parser = command(commands, "convert MARKET [-o FILE]", run, "turn any readable input into the JSON form", example)
    add_market(parser)
    parser.add_argument("-o", "--output", metavar="FILE", help=".json, .csv or .tsv (default: JSON on standard output)")


def run(options: Namespace) -> Answer:
    require_outputs(options)
    return deliver(market_from(options), options.output)
