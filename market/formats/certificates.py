"""The certificate file, specified in docs/trust.md. Reading checks its form; the verifier checks its truth."""

import os
from collections.abc import Mapping
from typing import Any

import numpy as np

from matchproof.market.claims import (
    BlacklistClaim,
    Claim,
    DivorceClaim,
    DivorcePlan,
    ManipulationClaim,
    MatchingClaim,
    Strategy,
)
from matchproof.market.errors import located
from matchproof.market.formats.documents import read_document, require_document
from matchproof.market.formats.files import FilePath
from matchproof.market.formats.json_writing import NamedLists, plain
from matchproof.market.formats.manipulations import manipulation_document, read_manipulation
from matchproof.market.formats.markets import lists_in, market_in, market_outline, rows_by_name
from matchproof.market.formats.matchings import matching_claim_document, read_matching_claim
from matchproof.market.lists import Lists
from matchproof.market.model import Market
from matchproof.market.profile import Profile
from matchproof.market.progress import announce

FORMAT = "matchproof-certificate"
VERSION = 1


def certificate_document(claim: Claim) -> dict[str, Any]:
    return plain(certificate_outline(claim))


def certificate_outline(claim: Claim) -> dict[str, Any]:
    """The same for writing, with its lists not spelled out."""
    if isinstance(claim, MatchingClaim):
        return {"format": FORMAT, "version": VERSION, "kind": "matching", **matching_claim_document(claim)}
    if isinstance(claim, ManipulationClaim):
        stated = market_outline(claim.market.with_matching(claim.target))
        return {"format": FORMAT, "version": VERSION, "kind": "manipulation", **stated, **manipulation_document(claim)}
    market, profile = claim.market, claim.profile
    blacklists = {w: np.array(profile.blacklists[w]) for w in np.flatnonzero(profile.blacklists.lengths()).tolist()}
    document = {
        "format": FORMAT,
        "version": VERSION,
        "kind": "blacklists" if isinstance(claim, BlacklistClaim) else "divorces",
        **market_outline(market.with_matching(claim.target)),
        "lists": NamedLists(profile.heads, market.receivers, market.proposers),
        "others": "acceptable" if profile.accepts_rest else "blacklisted",
        "blacklists": rows_by_name(blacklists, market.receivers, market.proposers),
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


def load_certificate(path: FilePath) -> Claim:
    announce(f"reading {path}")
    return read_certificate(read_document(path), os.fspath(path))


def read_certificate(document: Any, origin: str) -> Claim:
    require_document(document, FORMAT, VERSION, origin)
    if document["kind"] == "matching":
        return read_matching_claim(document, origin)
    market = market_in(document, origin)
    assert market.matching is not None
    with located(origin):
        if document["kind"] == "manipulation":
            return read_manipulation(document, market, market.matching)
        profile = _profile(document, market)
        if document["kind"] == "divorces":
            plan = read_plan(document, market)
            return DivorceClaim(market, market.matching, profile, plan, document["divorces"])
        with located("'groups'"):
            groups = Lists.of(list(map(market.receivers.numbers, document["groups"])))
        total, lower_bound = document["total"], document["lower_bound"]
        return BlacklistClaim(market, market.matching, profile, groups, total, lower_bound, document["method"])


def _profile(document: Mapping[str, Any], market: Market) -> Profile:
    heads, blacklists = (lists_in(document, key, market.receivers, market.proposers) for key in ("lists", "blacklists"))
    if document["others"] == "acceptable":
        return Profile.compact(heads, blacklists, market.receiver_lists, len(market.proposers))
    return Profile.explicit(heads, len(market.proposers))


def plan_document(plan: DivorcePlan, market: Market) -> dict[str, Any]:
    strategies: dict[str, Any] = {}
    for receiver, strategy in sorted(plan.strategies.items()):
        partners = list(map(str, market.proposers.named(sorted(strategy.partners))))
        parts = {"partners": partners, "seasons": sorted(strategy.seasons), "nights": sorted(strategy.nights)}
        strategies[str(market.receivers[receiver])] = {key: part for key, part in parts.items() if part} or "never"
    priority = list(map(str, market.receivers.named(plan.priority)))
    return {"strategies": strategies, "priority": priority, **({"at_once": True} if plan.at_once else {})}


def read_plan(document: Mapping[str, Any], market: Market) -> DivorcePlan:
    strategies = {}
    for name, given in document["strategies"].items():
        with located(f"'strategies' > {name!r}"):
            parts = {} if given == "never" else given
            partners = frozenset(market.proposers.numbers(parts.get("partners", ())))
            seasons, nights = (frozenset(parts.get(key, ())) for key in ("seasons", "nights"))
            strategies[market.receivers.number(name)] = Strategy(partners, seasons, nights)
    with located("'priority'"):
        priority = tuple(market.receivers.numbers(document["priority"]))
    return DivorcePlan(strategies, priority, document.get("at_once", False))
