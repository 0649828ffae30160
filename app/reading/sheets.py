"""Which sheet of a workbook, or key of a document, holds which part. None is left out unless the user is told."""

from collections import Counter
from collections.abc import Collection
from contextlib import suppress
from itertools import zip_longest

from matchproof.market.errors import InputError, notify
from matchproof.reading import vocabulary
from matchproof.reading.documents import entries_in
from matchproof.reading.doubts import Candidate, Inquiry
from matchproof.reading.sections import Section
from matchproof.reading.sources import Files
from matchproof.reading.stated import Block
from matchproof.reading.tables.cells import Table
from matchproof.reading.tables.numbers import is_number
from matchproof.reading.tables.splitting import pieces_in

_MEANINGS = {"receivers": "it holds the receivers, with any lists and seats", "capacities": "it holds the seats"}


def sheet_for(files: Files, block: Block, part: str) -> Block:
    """With the one sheet that holds this part, or with none if a document's key does that is no table."""
    found = [each for named, each in _titled(files, block, [part]) if named == part]
    if len(found) == 1:
        return found[0]
    if len(titles := files.titles(block)) != 1:
        raise InputError(_unclear(files, block, part))
    return {**block, "sheet": titles[0]}


def sheets_by_part(files: Files, block: Block) -> dict[str, Block]:
    named = _titled(files, block, ["proposers", *_MEANINGS, "target"])
    if len(found := dict(named)) < len(named):
        raise InputError(_unclear(files, block, Counter(part for part, _ in named).most_common(1)[0][0]))
    if "proposers" in found:
        return found
    lone = sheet_for(files, block, "proposers")
    return {"proposers": lone} | {part: each for part, each in found.items() if each != lone}


def _titled(files: Files, block: Block, parts: Collection[str]) -> list[tuple[str, Block]]:
    """Those of these parts that a title or key names. No other sheet is parsed."""
    source, found = files.open(block), list[tuple[str, Block]]()
    for title in source.content or source.titles:
        if title not in source.titles:
            found.append((vocabulary.part_of_key(title) or "", block))
        elif (part := vocabulary.part_of_sheet(title) or "") in parts and len(files.table({**block, "sheet": title})):
            found.append((part, {**block, "sheet": title}))
    return [(part, each) for part, each in found if part in parts]


def _unclear(files: Files, block: Block, part: str) -> str:
    titles, file = ", ".join(map(repr, files.titles(block))) or "none with data", block["file"]
    advice = f"name one as {file}:SHEET, and others with --receivers and --capacities"
    return f"{file}: the sheets' titles ({titles}) do not say which holds the {part}; {advice}"


def other_sheets(
    files: Files, main: Block, taken: Collection[str], lacking: list[str], inquiry: Inquiry
) -> dict[str, Block]:
    """Ask about each sheet that could hold a `lacking` part. `main` is the proposers', and `taken` are in use."""
    block, found = {key: value for key, value in main.items() if key != "sheet"}, dict[str, Block]()
    source = files.open(block)
    for title in source.content or source.titles:
        if title in taken or (title not in source.titles and vocabulary.part_of_key(title)):
            continue
        sheet, parts = {**block, "sheet": title}, list[str]()
        with suppress(InputError):
            parts = _could_hold(files.table(sheet), _listed(files, main), [p for p in lacking if p not in found])
        answers = [Candidate(_MEANINGS[part], part, f"--{part} {block['file'] + ':' + title!r}") for part in parts]
        answers.insert(parts[:1] == ["receivers"], Candidate("it is no part of the market"))
        if parts and (part := inquiry.ask("", block["file"], f"{title!r} has a row for each receiver", answers)):
            found[part] = sheet
        elif not (parts or vocabulary.part_of_sheet(title) or title.lower().startswith("sheet")):
            notify(f"{block['file']}: the sheet {title!r} is not read, as its title names no part of a market")
    return found


def _listed(files: Files, main: Block) -> set[str]:
    """The words that recur among the proposers, as the receivers' names do, and any that stand in their lists."""
    if "sheet" not in main:
        content = files.open(main).content
        lists = next(part for key, part in content.items() if vocabulary.part_of_key(key) == "proposers")
        return entries_in(Section(lists, ""))
    table = files.table(main)
    uses = Counter(table.texts(table.cells.items.tolist()))
    within = {piece for word in uses for piece in pieces_in(word) if piece != word}
    within.update(*(listed.names for listed in table.lists.values()))
    return {word for word, count in uses.items() if count > 1}.union(within, table.row(0).cells[1:]) - {""}


def _could_hold(table: Table, listed: set[str], lacking: list[str]) -> list[str]:
    """None of those parts, unless a column of distinct cells mostly holds `listed` names."""
    rows = [table.row(row).cells for row in range(len(table))]
    columns = [[cell for cell in column[1:] if cell] for column in zip_longest(*rows, fillvalue="")]
    named = any(len(set(cells)) == len(cells) < 2 * len(listed.intersection(cells)) for cells in columns)
    return [part for part in lacking if named and (part == "receivers" or any(map(is_number, table.words)))]
