"""A statement as the file claim.json, specified in docs/evidence.md."""

from typing import Any

from matchproof.market.errors import InputError, located
from matchproof.market.formats.documents import flag_at, receivers_lists, require_format, require_keys
from matchproof.market.formats.markets import build_market, market_document, matching_document
from matchproof.market.formats.matchings import read_matching
from matchproof.market.formats.options import ReadOptions
from matchproof.market.formats.preferences import lists_by_name
from matchproof.market.formats.sections import Section, sections_of
from matchproof.verifier.evidence.statements import CheckStatement, SearchStatement, Statement
from matchproof.verifier.search.demands import Quota
from matchproof.verifier.search.searcher import ASSUMES

FILE_NAME = "claim.json"
FORMAT = "matchproof-evidence"
# Replay compares formulas to the letter, so a change to any encoding needs a new version beside the old.
# Version 2 has the `run` level's smaller formula. All else is still written as version 1.
VERSION = 2
_COMMON_KEYS = ("format", "version", "kind", "market")


def manifest_document(statement: Statement) -> dict[str, Any]:
    market = statement.market
    document = {"format": FORMAT, "version": 1, "market": market_document(market.with_matching(statement.target))}
    if isinstance(statement, CheckStatement):
        other = None if statement.other_matching is None else matching_document(market, statement.other_matching)
        return {**document, "kind": "check", "stable": statement.stable, "other_matching": other}
    return {
        **document,
        "version": 2 if statement.level == "run" and not statement.by_twin else 1,
        "kind": "search",
        "level": statement.level,
        "quotas": [[quota.size, quota.count] for quota in statement.quotas],
        "at_most": statement.at_most,
        "minimum": statement.minimum,
        "lists": None
        if statement.lists is None
        else lists_by_name(statement.lists, market.receivers, market.proposers),
        "rivals": statement.rivals,
    }


def read_manifest(document: Any, origin: str) -> Statement:
    with located(origin):
        require_format(document, FORMAT, VERSION)
        market = build_market(sections_of(document.get("market"), origin), ReadOptions(), origin)
        if market.matching is None:
            raise InputError("the market has no 'matching'")
        if document["version"] == 2 and document.get("level") != "run":
            raise InputError("version 2 is for a search at the 'run' level")
        if document.get("kind") == "check":
            require_keys(document, (*_COMMON_KEYS, "stable"), ("other_matching",))
            given = document.get("other_matching")
            other = None if given is None else read_matching(Section(given, "'other_matching'"), market)
            return CheckStatement(market, market.matching, flag_at(document, "stable"), other)
        if document.get("kind") != "search" or document.get("level") not in tuple(ASSUMES):
            raise InputError("'kind' must be 'check', or 'search' with a 'level' of 'run' or 'definition'")
        require_keys(document, (*_COMMON_KEYS, "level", "quotas", "rivals"), ("at_most", "minimum", "lists"))
        at_most, minimum, lists = (document.get(key) for key in ("at_most", "minimum", "lists"))
        if any(number is not None and (type(number) is not int or number < 0) for number in (at_most, minimum)):
            raise InputError("'at_most' and 'minimum' must be null or whole numbers from 0 up")
        return SearchStatement(
            market,
            market.matching,
            document["level"],
            tuple(Quota(*row) for row in _number_rows(document, "quotas", 2, 0)),
            at_most,
            minimum,
            None if lists is None else receivers_lists(lists, market, "'lists'"),
            _number_rows(document, "rivals", len(market.proposers), -1),
            by_twin=document["level"] == "run" and document["version"] == 1,
        )


def _number_rows(document: Any, key: str, width: int, least: int) -> list[Any]:
    rows = document[key]
    if not isinstance(rows, list) or not all(
        isinstance(row, list) and len(row) == width and all(type(n) is int and n >= least for n in row) for row in rows
    ):
        raise InputError(f"{key!r} must be a list of lists of {width} whole numbers from {least} up")
    return rows
