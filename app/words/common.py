"""Sentences that many answers share."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Mapping
from typing import TYPE_CHECKING, Any

from matchproof.market.wording import SHOWN, counted, some

if TYPE_CHECKING:
    from matchproof.market.model import Market, Priorities, TieBreaking
    from matchproof.market.profile import Profile

# A result's attributes, which are its JSON keys.
Facts = Mapping[str, Any]

_CHECKERS = {
    "z3": "z3, and the direct engine agrees",
    "direct": "the direct engine",
    "replay": "the verifier's replay",
    "coq": "Coq",
    "extracted": "the proved checker, from the file's bytes",
    "z3 search": "the direct engine, and by z3 alone for one shared lottery",
}
_RULES = {
    "order": "the order of the file",
    "single": "one lottery for all lists",
    "multiple": "a lottery for each list",
}


def sentence(clause: str) -> str:
    return f"{clause[:1].upper()}{clause[1:]}."


def checked_by(engine: str) -> str:
    return f"Checked by {_CHECKERS[engine]}."


def written(*paths: str | None) -> Iterator[str]:
    if given := [path for path in paths if path]:
        yield f"Wrote {' and '.join(given)}."


def certificate_written(path: str | None) -> Iterator[str]:
    if path:
        yield f"Wrote the certificate to {path}. It holds everybody's lists."


def sides(market: Market) -> list[str]:
    return [counted(len(side), side.noun) for side in (market.proposers, market.receivers)]


def market_written(market: Market, path: str) -> str:
    return f"Wrote {path}: {', '.join(sides(market))}."


def pairs_text(pairs: Iterable[tuple[object, object]]) -> list[str]:
    return [f"{proposer} - {'nobody' if receiver is None else receiver}" for proposer, receiver in pairs]


def some_pairs(pairs: list[Any]) -> str:
    return some(pairs_text(pairs[:SHOWN]), len(pairs))


def provenance(market: Market) -> Iterator[str]:
    """Whatever in the lists did not come from the participants."""

    def rule(record: TieBreaking | Priorities) -> str:
        return _RULES[record.rule] + ("" if record.seed is None else f", with seed {record.seed}")

    (m, w), given = market.nouns, market.priorities
    if given and given.rule == "tied":
        yield f"Each {w} is taken to tie all the {m.many} who apply."
    elif given:
        source = f"the column {given.column!r}" if given.column else rule(given)
        yield f"The {possessive(w.many)} priorities come from {source}."
    if drawn := market.ties and market.ties.lottery:
        yield f"The {possessive(w.many)} ties go by the published lottery, in which the lowest number wins."
    if market.tie_breaking:
        yield f"{'Other ties' if drawn else 'Ties'} were broken by {rule(market.tie_breaking)}."


def possessive(plural: str) -> str:
    return f"{plural}'" if plural.endswith("s") else f"{plural}'s"


def choices_obtained(choices: Mapping[str, int]) -> str:
    later = sum(count for key, count in choices.items() if key.isdecimal() and int(key) > 3)
    parts = [f"{choices.get(str(n), 0):,} {word}" for n, word in enumerate(("first", "second", "third"), 1)]
    parts += [f"{later:,} later", *(f"{choices[key]:,} {key}" for key in ("unlisted", "unmatched") if key in choices)]
    return f"Choices obtained: {', '.join(parts)}."


def blacklists(market: Market, profile: Profile) -> Iterator[str]:
    receivers = profile.blacklist_sizes().nonzero()[0].tolist()
    if not receivers:
        yield "  Nobody is blacklisted."
    for receiver in receivers[:SHOWN]:
        refused = market.proposers.named(profile.blacklist_of(receiver))
        yield f"  {market.receivers[receiver]} blacklists {some(refused)}"
    if len(receivers) > SHOWN:
        yield f"  ... and {len(receivers) - SHOWN:,} more blacklists (--json gives them all)"


def objections(check: Facts, target: Mapping[Any, Any] | None = None) -> Iterator[str]:
    """Why a target is not the only stable matching."""
    for label, key in (("Blocking pairs", "blocking_pairs"), ("Matched but unacceptable", "unacceptable_pairs")):
        if check[key]:
            yield f"{label}: {some_pairs(check[key])}"
    if (other := check["other_matching"]) is not None:
        moved = [(m, w) for m, w in other.items() if target is None or target[m] != w]
        yield f"Another stable matching{' differs in' if target else ''}: {some_pairs(moved)}"


def assumptions(market: Market) -> list[str]:
    return [f"Assumed: {text}." for text in market.assumed]
