"""What a folder of evidence states, and the formulas that such a statement rests on.

Export and replay both derive the formulas from the statement, so a proof of anything else cannot pass.
"""

from collections.abc import Sequence
from dataclasses import dataclass

from matchproof.market.errors import DisagreementError
from matchproof.market.formats.json_writing import json_pieces
from matchproof.market.lists import Lists
from matchproof.market.model import Market, Matching
from matchproof.market.profile import Profile
from matchproof.verifier.sat.formula import Formula
from matchproof.verifier.search import every_proposal
from matchproof.verifier.search.demands import Demands, Quota
from matchproof.verifier.search.ladder import BadHintError, Hint, climb
from matchproof.verifier.search.profiles import UnknownProfile
from matchproof.verifier.search.searcher import ASSUMES, EVERY_PROPOSAL, encode
from matchproof.verifier.stability import definition
from matchproof.verifier.stability.thresholds import StableMatchings

QUERY_NAME = "target|other|smaller|rung_[1-9][0-9]*"


class FalseStatementError(ValueError):
    """Plain code already shows the statement to be wrong."""


@dataclass(frozen=True, eq=False)
class Query:
    name: str
    formula: Formula
    satisfiable: bool


@dataclass(frozen=True, eq=False)
class CheckStatement:
    """The target is unstable; or stable beside `other_matching`; or, with none, the only stable matching."""

    market: Market
    target: Matching
    stable: bool
    other_matching: Matching | None

    def __str__(self) -> str:
        if not self.stable:
            return "the target is not stable"
        return f"the target is {'the only' if self.other_matching is None else 'not the only'} stable matching"

    def queries(self) -> list[Query]:
        profile = Profile.explicit(self.market.true_lists("a check"), len(self.target))
        if self.stable != definition.is_stable(self.market, profile, self.target):
            raise FalseStatementError(f"the target is {'not ' if self.stable else ''}stable")
        encoding, other = StableMatchings(self.market, profile, whole=True), self.other_matching
        if other is not None and (
            (other == self.target).all() or not definition.is_stable(self.market, profile, other)
        ):
            raise FalseStatementError("the other matching is not a second stable matching")
        if not self.stable:
            encoding.require(self.target)
            return [Query("target", encoding.formula, False)]
        encoding.exclude(self.target)
        return [Query("other", encoding.formula, other is not None)]


@dataclass(frozen=True, eq=False)
class SearchStatement:
    """Within `quotas` and a total of `at_most`, these `lists` force the target; or, with none, no lists do.

    With `minimum`, that is the lists' total and no smaller one will do.
    """

    market: Market
    target: Matching
    level: str
    quotas: tuple[Quota, ...]
    at_most: int | None
    minimum: int | None
    lists: Lists | None
    rivals: Sequence[Sequence[int]]
    by_twin: bool = False  # the `run` level's formula of version 1
    ladder: Hint | None = None

    def __str__(self) -> str:
        terms = [] if self.at_most is None else [f"a total of at most {self.at_most}"]
        terms += [f"at most {quota.count} blacklists of {quota.size} or more" for quota in self.quotas]
        within = f" with {' and '.join(terms)}" if terms else ""
        assumed = every_proposal.ASSUMES if self.by_twin else ASSUMES[self.level]
        if self.minimum is not None:
            return f"the least total that forces the target{within} is {self.minimum}, assuming {assumed}"
        if self.lists is not None:
            return f"the given lists force the target{within}"
        return f"no lists force the target{within}, assuming {assumed}"

    def queries(self) -> list[Query]:
        if self.lists is None:
            if self.minimum is not None:
                raise FalseStatementError("a minimum is stated without lists that reach it")
            return self._refutation(self.at_most)
        profile = Profile.explicit(self.lists, len(self.target))
        if self.minimum not in (None, profile.total) or (self.at_most is not None and profile.total > self.at_most):
            raise FalseStatementError(f"the lists' blacklists total {profile.total}")
        if not Demands(self.quotas).met_by(profile, self.target):
            raise FalseStatementError("the lists break a quota")
        queries = CheckStatement(self.market.with_receiver_lists(self.lists), self.target, True, None).queries()
        return [*queries, *self._refutation(self.minimum - 1)] if self.minimum else queries

    def _refutation(self, total: int | None) -> list[Query]:
        unknown, level = encode(
            self.market, self.target, EVERY_PROPOSAL if self.by_twin else self.level, Demands(self.quotas)
        )
        rungs: list[Query] = []

        def to_be_refuted(formula: Formula) -> bool:
            rungs.append(Query(f"rung_{len(rungs) + 1}", formula, False))
            return True

        try:
            if self.ladder and isinstance(unknown, UnknownProfile):
                climb(unknown, self.ladder, to_be_refuted)
            if total is not None:
                unknown.formula.add(unknown.total_at_most(total))
            if level is not None:
                for rival in self.rivals:
                    level.rule_out(rival)
        except (BadHintError, DisagreementError) as error:
            raise FalseStatementError(str(error)) from None
        return [*rungs, Query("smaller", unknown.formula, False)]


Statement = CheckStatement | SearchStatement


def rebuilt_files(statement: Statement, query: Query) -> dict[str, str]:
    """The files of a query that follow from the statement alone."""
    market = statement.market
    legend = {
        "proposers": {f"m{number}": str(name) for number, name in enumerate(market.proposers.names)},
        "receivers": {f"w{number}": str(name) for number, name in enumerate(market.receivers.names)},
        "variables": dict(enumerate(query.formula.meanings(), 1)),
    }
    return {
        f"{query.name}.cnf": query.formula.dimacs(),
        f"{query.name}.smt2": query.formula.smtlib(query.satisfiable),
        # As a file holds it, where a name that is not valid Unicode is escaped.
        f"{query.name}.variables.json": "".join(json_pieces(legend)).encode(errors="backslashreplace").decode(),
    }
