"""The certificate file, specified in docs/trust.md. Reading checks its form; the verifier checks its truth."""

from collections.abc import Mapping
from typing import Any

from matchproof.market.claims import BlacklistClaim, Claim, DivorceClaim, DivorcePlan, Strategy
from matchproof.market.errors import InputError, located
from matchproof.market.formats.markets import build_market, market_document
from matchproof.market.formats.options import ReadOptions
from matchproof.market.formats.preferences import entries_of, lists_by_name, named_lists
from matchproof.market.formats.sections import Section, kind_of, sections_of
from matchproof.market.lists import Lists
from matchproof.market.model import Market
from matchproof.market.names import suggestion
from matchproof.market.profile import Profile

FORMAT = "matchproof-certificate"
VERSION = 1

_MARKET_KEYS = ("proposers", "receivers", "capacities", "matching", "tie_breaking")
_COMMON_KEYS = ("format", "version", "kind", "proposers", "receivers", "matching", "lists", "others", "blacklists")
_KEYS = {
    "blacklists": (*_COMMON_KEYS, "groups", "total", "lower_bound", "method"),
    "divorces": (*_COMMON_KEYS, "strategies", "priority", "divorces"),
}


def certificate_document(claim: Claim) -> dict[str, Any]:
    market, profile = claim.market, claim.profile
    blacklists = lists_by_name(profile.blacklists, market.receivers, market.proposers)
    document = {
        "format": FORMAT,
        "version": VERSION,
        "kind": "blacklists" if isinstance(claim, BlacklistClaim) else "divorces",
        **market_document(market.with_matching(claim.target)),
        "lists": lists_by_name(profile.heads, market.receivers, market.proposers),
        "others": "acceptable" if profile.accepts_rest else "blacklisted",
        "blacklists": {name: blacklist for name, blacklist in blacklists.items() if blacklist},
    }
    if isinstance(claim, DivorceClaim):
        return {**document, **plan_document(claim.plan, market), "divorces": claim.divorces}
    groups = [list(map(str, market.receivers.named(group))) for group in claim.groups.tolist()]
    return {
        **document,
        "groups": groups,
        "total": claim.total,
        "lower_bound": claim.lower_bound,
        "method": claim.method,
    }


def is_certificate(document: object) -> bool:
    return isinstance(document, Mapping) and document.get("format") == FORMAT


def require_format(document: Any, name: str, newest: int) -> None:
    if not isinstance(document, Mapping) or document.get("format") != name:
        raise InputError(f"this is not a {name} file: its 'format' key does not say so")
    if type(document.get("version")) is not int or not 1 <= document["version"] <= newest:
        raise InputError(
            f"'version' is {document.get('version')!r:.40}, and the newest that this release reads is {newest}"
        )


def require_keys(document: Mapping[str, Any], required: tuple[str, ...], optional: tuple[str, ...] = ()) -> None:
    for key in document:
        if key not in required + optional:
            raise InputError(f"unknown key {key!r}{suggestion(key, required + optional)}")
    for key in required:
        if document.get(key) is None:
            raise InputError(f"the key {key!r} is missing")


def read_certificate(document: Any, origin: str) -> Claim:
    with located(origin):
        require_format(document, FORMAT, VERSION)
        if not isinstance(kind := document.get("kind"), str) or kind not in _KEYS:
            raise InputError("'kind' must be 'blacklists' or 'divorces'")
        require_keys(document, _KEYS[kind], ("capacities", "tie_breaking"))
        stated = {key: document[key] for key in _MARKET_KEYS if key in document}
        market = build_market(sections_of(stated, origin), ReadOptions(), origin)
        assert market.matching is not None
        profile = _profile(document, market, origin)
        if kind == "divorces":
            plan = read_plan({key: document[key] for key in ("strategies", "priority")}, market)
            return DivorceClaim(market, market.matching, profile, plan, count_at(document, "divorces"))
        with located("'groups'"):
            groups = Lists.of([market.receivers.numbers(entries_of(row)) for row in entries_of(document["groups"])])
        if not isinstance(document["method"], str):
            raise InputError("'method' must be text")
        total, lower_bound = count_at(document, "total"), count_at(document, "lower_bound")
        return BlacklistClaim(market, market.matching, profile, groups, total, lower_bound, document["method"])


def count_at(document: Mapping[str, Any], key: str) -> int:
    if type(value := document[key]) is not int:
        raise InputError(f"{key!r} must be a whole number, not {value!r:.40}")
    return value


def receivers_lists(given: object, market: Market, origin: str) -> Lists:
    """Lists by receiver, in any order. One who is left out has an empty list."""
    with located(origin):
        if not isinstance(given, Mapping):
            raise InputError(f"each receiver's name must map to a list; this is {kind_of(given)}")
        rows: dict[object, object] = dict.fromkeys(market.receivers.names)
        rows.update((market.receivers[market.receivers.number(name)], row) for name, row in given.items())
    return named_lists(Section(rows, origin), market.proposers, ReadOptions())


def _profile(document: Mapping[str, Any], market: Market, origin: str) -> Profile:
    heads = receivers_lists(document["lists"], market, f"{origin}, in 'lists'")
    blacklists = receivers_lists(document["blacklists"], market, f"{origin}, in 'blacklists'")
    if document["others"] == "acceptable":
        return Profile.compact(heads, blacklists, market.receiver_lists, len(market.proposers))
    if document["others"] != "blacklisted":
        raise InputError("'others' must be 'acceptable' or 'blacklisted'")
    if len(blacklists.items):
        raise InputError("'blacklists' must be empty when 'others' is 'blacklisted'")
    return Profile.explicit(heads, len(market.proposers))


def plan_document(plan: DivorcePlan, market: Market) -> dict[str, Any]:
    strategies: dict[str, Any] = {}
    for receiver, strategy in sorted(plan.strategies.items()):
        partners = list(map(str, market.proposers.named(sorted(strategy.partners))))
        parts = {"partners": partners, "seasons": sorted(strategy.seasons)}
        strategies[str(market.receivers[receiver])] = {key: part for key, part in parts.items() if part} or "never"
    return {"strategies": strategies, "priority": list(map(str, market.receivers.named(plan.priority)))}


def read_plan(document: object, market: Market) -> DivorcePlan:
    if not isinstance(document, Mapping) or not isinstance(document.get("strategies"), Mapping):
        raise InputError("'strategies' must map receivers to their strategies")
    require_keys(document, ("strategies",), ("priority",))
    strategies = {}
    for name, given in document["strategies"].items():
        with located(f"the strategy of {name!r}"):
            parts = {} if given == "never" else given
            if not isinstance(parts, Mapping):
                raise InputError("give 'never', or an object with 'partners' or 'seasons'")
            require_keys(parts, (), ("partners", "seasons"))
            seasons = entries_of(parts.get("seasons"))
            if any(type(season) is not int or season < 1 for season in seasons):
                raise InputError("seasons are whole numbers from 1 up")
            partners = market.proposers.numbers(entries_of(parts.get("partners")))
            strategies[market.receivers.number(name)] = Strategy(frozenset(partners), frozenset(seasons))
    with located("'priority'"):
        priority = market.receivers.numbers(entries_of(document.get("priority")))
        if len(set(priority)) < len(priority):
            raise InputError("a receiver is named twice")
    return DivorcePlan(strategies, tuple(priority))
