"""The command `help`, which also holds the page that all the commands' reading options share."""

from argparse import SUPPRESS, ArgumentParser, Namespace, RawDescriptionHelpFormatter

from matchproof.cli.answer import YES, Answer
from matchproof.cli.inputs import add_reading
from matchproof.cli.options import Commands, command
from matchproof.market.errors import InputError

_READING = """\
Every command that takes a MARKET takes these options. Most files need none, and
convert --explain shows how each is read.

Put proposers=, receivers=, capacities=, target=, priorities= or lottery= before a
value to mean one file, as in --values receivers=scores. A column is its header or
its number."""


def add(commands: Commands, whole: ArgumentParser) -> None:
    reading = ArgumentParser(
        usage=SUPPRESS, description=_READING, formatter_class=RawDescriptionHelpFormatter, add_help=False
    )
    add_reading(reading, shown=True)

    def run(options: Namespace) -> Answer:
        pages = {**commands.choices, "reading": reading}
        if options.page and options.page not in pages:
            raise InputError(f"there is no help on {options.page!r}; name a command, or reading")
        text = pages.get(options.page, whole).format_help()
        return Answer(YES, lambda: {"help": text}, text.splitlines)

    purpose = "show a command's options, or those for reading tables"
    parser = command(commands, "help [COMMAND | reading]", run, purpose, "help reading", "help audit")
    parser.add_argument("page", nargs="?", metavar="COMMAND")
