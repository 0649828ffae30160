"""The command `search`."""

from argparse import Namespace
from collections.abc import Iterator

from matchproof.cli.answer import Answer, status_of
from matchproof.cli.inputs import add_market, market_from, require_outputs
from matchproof.cli.options import Commands, add_coalition, add_timeout, command, sizes
from matchproof.words.common import written


def add(commands: Commands) -> None:
    parser = command(
        commands,
        "search MARKET [--target T] [--at-most K]",
        run,
        "search all profiles for the smallest blacklists",
        "search market.json --level definition",
        "search market.json --target receiver-optimal --coalition X,Y --max-liars 1",
        "search market.json --at-most 2 --timeout 60 --emit evidence",
    )
    add_market(parser)
    option = parser.add_argument
    option(
        "--level",
        choices=["run", "definition"],
        default="run",
        help="definition assumes less; run (default) reaches further",
    )
    option("--at-most", type=int, metavar="K", help="only ask whether a total of K is enough")
    option("--max-blacklists", type=int, metavar="N", help="allow at most N nonempty blacklists")
    option("--max-longest", type=int, metavar="L", help="allow no blacklist longer than L")
    option("--pattern", type=sizes, metavar="3,1", help="allow one blacklist up to each of these sizes")
    add_coalition(parser)
    option(
        "--max-liars", type=int, metavar="N", help="as manipulate: at most N lie, and the total counts those dropped"
    )
    option("--max-memory", type=int, default=4096, metavar="MB", help="stop as undecided past this (default: 4096)")
    option("--lists", metavar="FILE", help="write the market with the lists found")
    option("--emit", metavar="FOLDER", help="write the deciding queries and their refutations, for replay")
    add_timeout(parser, "the search")


def run(options: Namespace) -> Answer:
    from matchproof.api.searching import SearchInterrupt, search
    from matchproof.words.forcing import searched

    require_outputs(options)
    market = market_from(options, to_force=True)
    bounds = {
        key: getattr(options, key)
        for key in ("at_most", "max_blacklists", "max_longest", "pattern", "coalition", "max_liars")
    }
    try:
        result = search(
            market,
            level=options.level,
            timeout=options.timeout,
            max_memory=options.max_memory,
            emit=options.emit,
            **bounds,
        )
    except SearchInterrupt as interrupt:
        result = interrupt.result
    if result.found and options.lists:
        result.save_lists(options.lists)
    lying = options.coalition is not None or options.max_liars is not None
    keys = ("minimum", "found", "lower_bound", "upper_bound", "undecided", "level", "assumes", *["liars"] * lying)
    facts = {key: getattr(result, key) for key in keys}

    def lines() -> Iterator[str]:
        yield from searched(market, facts, result._best, bounds)
        yield from written(options.lists if result.found else None, None if result.undecided else options.emit)

    return Answer(
        status_of(result.found), lambda: {**facts, "blacklists": result.blacklists, "lists": result.lists}, lines
    ).about(market)
