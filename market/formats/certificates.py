"""The certificate file, specified in docs/trust.md. Reading checks its form; the verifier checks its truth."""

from collections.abc import Mapping
from typing import Any

from matchproof.market.claims import BlacklistClaim, Claim, DivorceClaim, DivorcePlan, ManipulationClaim, Strategy
from matchproof.market.errors import InputError, located
from matchproof.market.formats.documents import count_at, flag_at, receivers_lists, require_format, require_keys
from matchproof.market.formats.manipulations import manipulation_document, read_manipulation
from matchproof.market.formats.markets import build_market, market_document
from matchproof.market.formats.options import ReadOptions
from matchproof.market.formats.preferences import entries_of, lists_by_name
from matchproof.market.formats.sections import sections_of
from matchproof.market.lists import Lists
from matchproof.market.model import Market
from matchproof.market.profile import Profile

FORMAT = "matchproof-certificate"
VERSION = 1

_MARKET_KEYS = ("proposers", "receivers", "capacities", "matching", "tie_breaking", "priorities")
_HEAD_KEYS = ("format", "version", "kind", "proposers", "receivers", "matching")
_COMMON_KEYS = (*_HEAD_KEYS, "lists", "others", "blacklists")
_KEYS = {
    "blacklists": (*_COMMON_KEYS, "groups", "total", "lower_bound", "method"),
    "divorces": (*_COMMON_KEYS, "strategies", "priority", "divorces"),
    "manipulation": _HEAD_KEYS,
}


def certificate_document(claim: Claim) -> dict[str, Any]:
    if isinstance(claim, ManipulationClaim):
        stated = market_document(claim.market.with_matching(claim.target))
        return {"format": FORMAT, "version": VERSION, "kind": "manipulation", **stated, **manipulation_document(claim)}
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


def read_certificate(document: Any, origin: str) -> Claim:
    with located(origin):
        require_format(document, FORMAT, VERSION)
        if not isinstance(kind := document.get("kind"), str) or kind not in _KEYS:
            raise InputError("'kind' must be 'blacklists', 'divorces' or 'manipulation'")
        own = {key: part for key, part in document.items() if kind != "manipulation" or key in _HEAD_KEYS}
        require_keys(
            own, _KEYS[kind], ("capacities", "tie_breaking", "priorities", *(["at_once"] * (kind == "divorces")))
        )
        stated = {key: document[key] for key in _MARKET_KEYS if key in document}
        market = build_market(sections_of(stated, origin), ReadOptions(), origin)
        assert market.matching is not None
        if kind == "manipulation":
            rest = {key: part for key, part in document.items() if key not in (*_HEAD_KEYS, *_MARKET_KEYS)}
            return read_manipulation(rest, market, market.matching)
        profile = _profile(document, market, origin)
        if kind == "divorces":
            plan = read_plan(
                {key: document[key] for key in ("strategies", "priority", "at_once") if key in document}, market
            )
            return DivorceClaim(market, market.matching, profile, plan, count_at(document, "divorces"))
        with located("'groups'"):
            groups = Lists.of([market.receivers.numbers(entries_of(row)) for row in entries_of(document["groups"])])
        if not isinstance(document["method"], str):
            raise InputError("'method' must be text")
        total, lower_bound = count_at(document, "total"), count_at(document, "lower_bound")
        return BlacklistClaim(market, market.matching, profile, groups, total, lower_bound, document["method"])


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
        parts = {"partners": partners, "seasons": sorted(strategy.seasons), "nights": sorted(strategy.nights)}
        strategies[str(market.receivers[receiver])] = {key: part for key, part in parts.items() if part} or "never"
    priority = list(map(str, market.receivers.named(plan.priority)))
    return {"strategies": strategies, "priority": priority, **({"at_once": True} if plan.at_once else {})}


def read_plan(document: object, market: Market) -> DivorcePlan:
    if not isinstance(document, Mapping) or not isinstance(document.get("strategies"), Mapping):
        raise InputError("'strategies' must map receivers to their strategies")
    require_keys(document, ("strategies",), ("priority", "at_once"))
    # YAML keeps `true` as text, since it could be a name.
    at_once = document.get("at_once") == "true" or ("at_once" in document and flag_at(document, "at_once"))
    times = "nights" if at_once else "seasons"
    strategies = {}
    for name, given in document["strategies"].items():
        with located(f"the strategy of {name!r}"):
            parts = {} if given == "never" else given
            if not isinstance(parts, Mapping):
                raise InputError(f"give 'never', or an object with 'partners' or {times!r}")
            require_keys(parts, (), ("partners", times))
            numbers = entries_of(parts.get(times))
            if any(type(number) is not int or number < 1 for number in numbers):
                raise InputError(f"{times} are whole numbers from 1 up")
            partners = market.proposers.numbers(entries_of(parts.get("partners")))
            strategies[market.receivers.number(name)] = Strategy(frozenset(partners), **{times: frozenset(numbers)})
    with located("'priority'"):
        priority = market.receivers.numbers(entries_of(document.get("priority")))
        if len(set(priority)) < len(priority):
            raise InputError("a receiver is named twice")
    return DivorcePlan(strategies, tuple(priority), at_once)
