"""The target, from a table of results."""

from dataclasses import replace

from matchproof.market.errors import InputError
from matchproof.reading.sections import Section
from matchproof.reading.stated.relations import Relation, Roster
from matchproof.reading.tables.cells import read_cell


def pairs_of(relation: Relation, proposers: Roster, receivers: Roster) -> Section:
    body, section = relation.body, Section({}, relation.body.table.origin)
    proposers, receivers = relation.as_spelt(proposers, receivers), relation.as_spelt(receivers, proposers)
    if "across" in relation.block:
        return _marked_pairs(relation, proposers, receivers)
    partners = _as_known(relation, "whom", receivers)
    if "members" in relation.block:
        found = relation.rows_of_names("members", proposers)
        groups = [[found[1][code] for code in row] for row in found[0].tolist()] if isinstance(found, tuple) else found
    else:  # A row with no proposer shows a receiver left alone.
        groups = [[name] * bool(name) for name in _as_known(relation, "who", proposers)]
    for row, (members, partner) in enumerate(zip(groups, partners, strict=True)):
        for proposer in members:
            section.put(str(proposer), partner or None, body.place_of(row))
    relation.total = sum(partner is not None for partner in section.data.values())
    return section


def _marked_pairs(relation: Relation, proposers: Roster, receivers: Roster) -> Section:
    """In a grid, each cell that is not blank marks a pair."""
    body, section, his = relation.body, Section({}, relation.body.table.origin), "who" in relation.block
    down = _as_known(relation, "who", proposers) if his else _as_known(relation, "whom", receivers)
    across = [(receivers if his else proposers).ids.get(name, name) for name in relation.across()]
    rows, places, _ = body.block_of(relation.columns["across"])
    for row, place in zip(rows.tolist(), places.tolist(), strict=True):
        proposer, receiver = (down[row], across[place])[:: 1 if his else -1]
        if not down[row] or proposer in section.data:
            problem = f"{proposer!r} is marked twice" if down[row] else "this row has a mark and no name"
            raise InputError(f"{body.place_of(row)}: {problem}; a word that marks no pair belongs in 'blanks'")
        section.put(proposer, receiver, body.place_of(row))
    relation.total = len(section.data)
    return section


def _as_known(relation: Relation, key: str, side: Roster) -> list[str]:
    """A cell that spells a name to the letter means that one. A workbook's text has no guard to remove."""
    names, table = relation.body.names(relation.columns[key]), relation.body.table
    if names.words is table.words:
        known = set(side.names)
        exact = {c: raw if table.delimiter is None else read_cell(raw) for c, raw in table.raw.items()}
        names = replace(names, words=[exact[c] if exact.get(c) in known else w for c, w in enumerate(names.words)])
    return side.named(names).texts()
