"""Which sheet of a workbook, or key of a document, holds which part. None is left out unless the user is told."""

from collections import Counter
from collections.abc import Collection, Mapping
from contextlib import suppress
from functools import cache
from itertools import zip_longest

from matchproof.market.errors import InputError, notify
from matchproof.reading import vocabulary
from matchproof.reading.documents import entries_in
from matchproof.reading.doubts import Candidate, Inquiry
from matchproof.reading.options import PARTS, SIDES
from matchproof.reading.ordinals import words_in
from matchproof.reading.sections import Section
from matchproof.reading.sources import Files
from matchproof.reading.stated import Block
from matchproof.reading.tables.cells import Table
from matchproof.reading.tables.numbers import is_number
from matchproof.reading.tables.splitting import pieces_in

_MEANINGS = {"receivers": "it holds the receivers, with any lists and seats", "capacities": "it holds the seats"}


class Sheets:
    """Those of the file that `block` names. A key that is no table is named by the block as it stands."""

    def __init__(self, files: Files, block: Block, inquiry: Inquiry) -> None:
        self._files, self._block, self._inquiry, self._source = files, block, inquiry, files.open(block)
        self._titles, self._taken = list(self._source.content or self._source.titles), set[str]()

    def _named(self, title: str) -> Block:
        return {**self._block, "sheet": title} if title in self._source.titles else self._block

    def _option(self, part: str, title: str) -> str:
        path = f"{self._block['file']}:{title}"
        option = f"{path!r} as MARKET" if part == "proposers" else f"--{part} {path!r}"
        return option * (title in self._source.titles)

    def _part_of(self, title: str) -> str | None:
        return vocabulary.part_of_sheet(title) if title in self._source.titles else vocabulary.part_of_key(title)

    def _is_by_name(self, key: str) -> bool:
        return isinstance(self._source.content[key], Mapping)

    def _one_of(self, part: str, titles: list[str]) -> Block:
        answers = [Candidate(repr(title), title, self._option(part, title)) for title in titles]
        question = f"the titles do not say which sheet holds the {part}"
        title = self._inquiry.ask(part, self._block["file"], question, answers) if titles[1:] else titles[0]
        self._taken.add(title)
        return self._named(title)

    def titled(self, part: str) -> Block | None:
        """The one whose title names the part. No other sheet is parsed. A bare list of names yields to a table."""
        named = [title for title in self._titles if self._part_of(title) == part]
        tables = [t for t in named if t in self._source.titles and len(self._files.table(self._named(t)))]
        keys = [title for title in named if title not in self._source.titles]
        by_name = list(filter(self._is_by_name, keys))
        titles = by_name + tables * (part in SIDES or not by_name) or keys
        titles.sort(key=lambda title: (not vocabulary.speaks_of_choices(title), len(words_in(title))))
        return self._one_of(part, titles) if titles else None

    def holding(self, part: str) -> Block:
        """Where no title names the part, it is likeliest in one that names no other. The proposers' is the longest."""
        if found := self.titled(part):
            return found
        if not (titles := self._files.titles(self._block)):
            raise InputError(f"{self._block['file']}: no sheet holds any data")
        lengths = {title: len(self._files.table(self._named(title))) * (part == "proposers") for title in titles}
        return self._one_of(part, sorted(titles, key=lambda title: (bool(self._part_of(title)), -lengths[title])))

    def parts(self) -> dict[str, Block]:
        main, titled = self.holding("proposers"), {part: self.titled(part) for part in PARTS[1:]}
        others = {part: each for part, each in titled.items() if each and (each != main or "sheet" not in each)}
        return {"proposers": main, **others}

    def others(self, main: Block, taken: Collection[str], lacking: list[str]) -> dict[str, Block]:
        """Ask about each that could hold a `lacking` part. `main` is the proposers', and `taken` are in use."""
        found, file, listed = dict[str, Block](), self._block["file"], cache(lambda: self._listed(main))
        for title in (title for title in self._titles if title not in self._taken.union(taken)):
            parts, table = [part for part in lacking if part not in found], None
            with suppress(InputError):
                table = self._files.table(self._named(title)) if title in self._source.titles and parts else None
            if table and (parts := _could_hold(table, listed(), parts)):
                answers = [Candidate(_MEANINGS[part], part, self._option(part, title)) for part in parts]
                likely = parts[0] == "receivers" or any(map(vocabulary.is_capacity_header, table.row(0).cells))
                answers.insert(likely, Candidate("it is no part of the market"))
                if part := self._inquiry.ask("", file, f"{title!r} has a row for each receiver", answers):
                    found[part] = self._named(title)
            elif self._source.content and (title in self._source.titles or self._is_by_name(title)):
                self._inquiry.ask(
                    "", file, f"nothing reads the key {title!r}", [Candidate("it is no part of the market")]
                )
            elif table or self._source.content or not title.lower().startswith("sheet"):
                notify(f"{file}: the {'key' if self._source.content else 'sheet'} {title!r} is not read")
        return found

    def _listed(self, main: Block) -> set[str]:
        """The words that recur among the proposers, as the receivers' names do, and any that stand in their lists."""
        if "sheet" not in main:
            key = next(title for title in self._titles if vocabulary.part_of_key(title) == "proposers")
            return entries_in(Section(self._source.content[key], ""))
        table = self._files.table(main)
        uses = Counter(table.texts(table.cells.items.tolist()))
        within = {piece for word in uses for piece in pieces_in(word) if piece != word}
        within.update(*(listed.names for listed in table.lists.values()))
        headings = table.row(0).cells[1:] if len(table) else []
        return {word for word, count in uses.items() if count > 1}.union(within, headings) - {""}


def _could_hold(table: Table, listed: set[str], lacking: list[str]) -> list[str]:
    """None of those parts, unless a column of distinct cells mostly holds `listed` names."""
    rows = [table.row(row).cells for row in range(len(table))]
    columns = [[cell for cell in column[1:] if cell] for column in zip_longest(*rows, fillvalue="")]
    named = any(len(set(cells)) == len(cells) < 2 * len(listed.intersection(cells)) for cells in columns)
    return [part for part in lacking if named and (part == "receivers" or any(map(is_number, table.words)))]
