"""The command `generate`."""

from argparse import Namespace, RawDescriptionHelpFormatter

import matchproof
from matchproof.cli.answer import Answer
from matchproof.cli.inputs import require_outputs
from matchproof.cli.options import Commands, command, examples, sizes
from matchproof.cli.outputs import deliver


def add(commands: Commands) -> None:
    random_example, tight_example = ("generate random --size 50 --seed 1 -o market.json", "generate tight --sizes 3,1")
    families = commands.add_parser(
        "generate",
        description="Make a random market, or one that needs given blacklists.",
        epilog=examples(random_example, tight_example),
        formatter_class=RawDescriptionHelpFormatter,
    ).add_subparsers(title="families", metavar="FAMILY", required=True)
    random = command(
        families,
        "random [--size N] [-o FILE]",
        run_random,
        "make a market of uniform lists, with a random target",
        random_example,
    )
    option = random.add_argument
    option("-n", "--size", type=int, default=10, help="proposers (default: 10)")
    option("--receivers", type=int, help="receivers (default: as many)")
    option("--length", type=int, help="of each proposer's list (default: complete)")
    option("--capacity", type=int, default=1, help="of each receiver (default: 1)")
    option("--seed", type=int, default=0, help="default: 0")
    tight = command(
        families,
        "tight --sizes 3,1 [-o FILE]",
        run_tight,
        "make the market of Theorem 5, or with anyone unmatched of Theorem 7",
        tight_example,
        "generate tight --sizes 2 --helped 1 --unmatched-proposers 1 --unmatched-receivers 1 --blacklist r5:p1,p2",
    )
    option = tight.add_argument
    option("--sizes", type=sizes, required=True, metavar="3,1", help="of the blacklists that the target needs")
    option("-n", "--couples", type=int, help="default: as few as those sizes allow")
    option("--helped", type=int, default=0, metavar="N", help="matched receivers whom the unmatched proposers list")
    option("--unmatched-proposers", type=int, default=0, metavar="N", help="they follow the couples")
    option("--unmatched-receivers", type=int, default=0, metavar="N", help="by default each must blacklist everyone")
    option(
        "--blacklist", action="append", default=[], metavar="WHO:A,B", help="set one unmatched participant's blacklist"
    )
    for parser in (random, tight):
        parser.add_argument("-o", "--output", metavar="FILE", help="default: standard output")


def _require_output(options: Namespace) -> None:
    from matchproof.reading.writer import require_market_suffix

    require_outputs(options)
    if options.output is not None:
        require_market_suffix(options.output)


def run_random(options: Namespace) -> Answer:
    from matchproof.api.generating import require_writable_random

    _require_output(options)
    require_writable_random(options.size, options.receivers, options.length)
    market = matchproof.generate_random(
        options.size, receivers=options.receivers, length=options.length, capacity=options.capacity, seed=options.seed
    )
    return deliver(market, options.output)


def run_tight(options: Namespace) -> Answer:
    _require_output(options)
    given = (entry.partition(":") for entry in options.blacklist)
    market = matchproof.generate_tight(
        options.sizes,
        couples=options.couples,
        helped=options.helped,
        unmatched_proposers=options.unmatched_proposers,
        unmatched_receivers=options.unmatched_receivers,
        blacklists={name: refused.split(",") if refused else [] for name, _, refused in given},
    )
    return deliver(market, options.output)
