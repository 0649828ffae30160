"""A statement as the file claim.json, specified in docs/evidence.md."""

from dataclasses import asdict
from typing import Any

from matchproof.market.errors import InputError, located
from matchproof.market.formats.documents import require_document
from matchproof.market.formats.json_writing import NamedLists
from matchproof.market.formats.markets import (
    lists_in,
    market_document,
    market_in,
    matching_document,
    matching_in,
)
from matchproof.verifier.evidence.statements import CheckStatement, SearchStatement, Statement
from matchproof.verifier.search.demands import Quota
from matchproof.verifier.search.ladder import Hint, Rung

FILE_NAME = "claim.json"
FORMAT = "matchproof-evidence"
# Replay compares formulas to the letter, so a change to any encoding needs a new version beside the old.
# Version 2 has the `run` level's smaller formula, and version 3 a ladder. All else is still written as version 1.
VERSION = 3


def manifest_document(statement: Statement) -> dict[str, Any]:
    market = statement.market
    document = {"format": FORMAT, "version": 1, "market": market_document(market.with_matching(statement.target))}
    if isinstance(statement, CheckStatement):
        other = None if statement.other_matching is None else matching_document(market, statement.other_matching)
        return {**document, "kind": "check", "stable": statement.stable, "other_matching": other}
    return {
        **document,
        "version": 3 if statement.ladder else 2 if statement.level == "run" and not statement.by_twin else 1,
        "kind": "search",
        "level": statement.level,
        "quotas": [[quota.size, quota.count] for quota in statement.quotas],
        "at_most": statement.at_most,
        "minimum": statement.minimum,
        "lists": None
        if statement.lists is None
        else NamedLists(statement.lists, market.receivers, market.proposers).plain(),
        "rivals": statement.rivals,
        **({"ladder": asdict(statement.ladder)} if statement.ladder else {}),
    }


def read_manifest(document: Any, origin: str) -> Statement:
    require_document(document, FORMAT, VERSION, origin)
    market = market_in(document["market"], origin)
    assert market.matching is not None
    with located(origin):
        if document["kind"] == "check":
            other = None if document.get("other_matching") is None else matching_in(document, "other_matching", market)
            return CheckStatement(market, market.matching, document["stable"], other)
        if any(len(rival) != len(market.proposers) for rival in document["rivals"]):
            raise InputError(f"'rivals': each needs a number for each of the {len(market.proposers)} proposers")
        ladder = document.get("ladder")
        return SearchStatement(
            market,
            market.matching,
            document["level"],
            tuple(Quota(*row) for row in document["quotas"]),
            document.get("at_most"),
            document.get("minimum"),
            None if document.get("lists") is None else lists_in(document, "lists", market.receivers, market.proposers),
            document["rivals"],
            by_twin=document["level"] == "run" and document["version"] == 1,
            ladder=ladder and Hint(**{**ladder, "rungs": [Rung(**rung) for rung in ladder["rungs"]]}),
        )
