"""A verdict on stability, with names. It stands apart from `check`, so that `verify` loads no reader of markets."""

from dataclasses import dataclass
from typing import Self

from matchproof.api.common import Result
from matchproof.market.model import Market
from matchproof.market.names import Name
from matchproof.verifier.stability.definition import Verdict


@dataclass(frozen=True)
class CheckResult(Result):
    """`unique` means stable and the only one. Pairs are (proposer, receiver)."""

    stable: bool
    unique: bool
    blocking_pairs: list[tuple[Name, Name]]
    unacceptable_pairs: list[tuple[Name, Name]]
    other_matching: dict[Name, Name | None] | None
    checked_by: str

    @classmethod
    def _of(cls, verdict: Verdict, market: Market) -> Self:
        return cls(
            verdict.stable,
            verdict.unique,
            market.name_pairs(verdict.blocking_pairs),
            market.name_pairs(verdict.unacceptable_pairs),
            None if verdict.other_matching is None else market.name_matching(verdict.other_matching),
            verdict.engine,
        )
