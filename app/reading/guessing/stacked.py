"""One table of lists that holds both sides, whose rows fall into two groups that list only each other."""

from collections.abc import Mapping, Sequence
from contextlib import suppress
from typing import Any

from matchproof.market.errors import InputError
from matchproof.reading.doubts import Candidate
from matchproof.reading.guessing import most
from matchproof.reading.guessing.sheet import Sheet
from matchproof.reading.preferences import mentioned
from matchproof.reading.sources import Files
from matchproof.reading.stated.relations import Relation, Roster


def split_sides(sheet: Sheet, files: Files) -> bool:
    """Whether the proposers' table, once it is filled in, has given some of its rows to the receivers."""
    who = sheet.roles.get("who")
    if not who or len(who.parts) != 1 or not who.telling or sheet.listed.isdisjoint(who.words):
        return False
    groups = None
    with suppress(InputError):  # It is met again when the reading is applied, and may then be mended.
        mutual = most(sheet.listed, who.words.has)
        groups = mutual and _two_groups(Relation(files, sheet.part, sheet.block).lists(Roster()).data)
    if not groups:
        sheet.assume(f"a name in {who.title} and the same name in a list are two, one on each side")
        return False
    answers = [Candidate(f"those of {his[0]!r} propose", (his, hers)) for his, hers in (groups, groups[::-1])]
    if sides := sheet.ask("the rows fall into two groups that list each other", *answers, Candidate("all propose")):
        his, hers = ([*sheet.block.get("keep", ()), {"column": who.reference, "is": names}] for names in sides)
        sheet.more["receivers"], sheet.block["keep"] = {**sheet.block, "keep": hers}, his
    return bool(sides)


def _two_groups(lists: Mapping[str, Sequence[Any]]) -> tuple[list[str], list[str]] | None:
    """The group of the first row, and the other. Every row must be tied to that one by some chain of lists."""
    linked: dict[str, list[str]] = {name: [] for name in lists}
    for owner, entries in lists.items():
        for entry in mentioned(entries):
            linked[owner].append(entry)
            linked.setdefault(entry, []).append(owner)
    apart = dict.fromkeys(queue := list(lists)[:1], False)
    for name in queue:
        for other in linked[name]:
            queue += [other] * (other not in apart)
            if apart.setdefault(other, not apart[name]) == apart[name]:
                return None
    first, second = ([name for name in lists if apart.get(name) == side] for side in (False, True))
    return (first, second) if second and apart.keys() == lists.keys() else None
