"""PrefLib's ordinal files, which hold one side: its voters rank the other side's alternatives."""

import re
from collections.abc import Collection, Sequence
from typing import Any

from matchproof.market import limits
from matchproof.market.errors import InputError, located, notify
from matchproof.reading.names import tidy
from matchproof.reading.preferences import mentioned
from matchproof.reading.sections import Section

_METADATA = re.compile(r"#\s*([A-Z][A-Z ]*?[A-Z])(?: ([0-9]{1,9}))?\s*:(.*)")
_BALLOT = re.compile(r"([0-9]{1,12})\s*:(.*)")


def read_preflib(
    text: str, origin: str, voters: Sequence[str] = (), known: Collection[str] = ()
) -> tuple[Section, list[str]]:
    """The voters' lists and the alternatives.

    Voters are named 1, 2, ... unless `voters` names them. Alternatives go by their names in the file, or by
    their numbers if the names are not distinct or not among the `known` ones.
    """
    facts: dict[str, str] = {}
    names: dict[str, str] = {}
    ballots: list[tuple[int, str, str]] = []
    for number, line in enumerate(map(tidy, text.replace("\u00a0", " ").splitlines()), 1):
        if fact := _METADATA.fullmatch(line):
            if fact[1] == "ALTERNATIVE NAME" and fact[2]:
                names[fact[2]] = fact[3].strip() or fact[2]
            facts[fact[1]] = fact[3].strip()
        elif ballot := _BALLOT.fullmatch(line):
            ballots.append((int(ballot[1]), ballot[2], f"{origin}, line {number}"))
        elif line and not line.startswith("#"):
            raise InputError(f"{origin}, line {number}: expected 'count: choice,choice,...'")
    count = sum(copies for copies, _, _ in ballots)
    with located(origin):
        limits.require_within(count, limits.PARTICIPANTS, "voters")
        limits.require_within(sum(n * (order.count(",") + 1) for n, order, _ in ballots), limits.ENTRIES, "entries")
        if not names:
            raise InputError("no '# ALTERNATIVE NAME' lines, so this is not a PrefLib file of the current form")
        for fact_name, found in (("NUMBER VOTERS", count), ("NUMBER ALTERNATIVES", len(names))):
            if facts.get(fact_name, str(found)) != str(found):
                raise InputError(f"{fact_name} is {facts[fact_name]}, but the file holds {found}")
        if voters and len(voters) != count:
            raise InputError(f"its {count} voters cannot stand for the {len(voters)} receivers")
    if len(set(names.values())) < len(names) or (known and not set(names.values()) <= set(known)):
        names = {number: number for number in names}

    complete = facts.get("DATA TYPE", origin[-3:]).lower() in ("soc", "toc")
    if not complete and not text.endswith(("\n", "\r")):
        notify(f"{origin}: its last line has no ending, so it may be cut off")
    section = Section({}, origin)
    for copies, order, place in ballots:
        entries = _entries(order, names, place)
        if order.rstrip().endswith(",") or (complete and len(list(mentioned(entries))) < len(names)):
            raise InputError(
                f"{place}: this order stops short{' of the alternatives, all of which its type must rank' * complete}; "
                "is the file cut off?"
            )
        for _ in range(copies):
            section.put(voters[len(section.data)] if voters else str(len(section.data) + 1), entries, place)
    return section, list(names.values())


def _entries(order: str, names: dict[str, str], place: str) -> list[Any]:
    try:
        return [
            names[word] if word else [names[member] for member in tie.replace(",", " ").split()]
            for tie, word in re.findall(r"\{([^{}]*)\}|([^\s,]+)", order)
        ]
    except KeyError as error:
        raise InputError(f"{place}: {error.args[0]!r} is not one of the alternatives") from None
