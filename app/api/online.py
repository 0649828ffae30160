"""Theorem 11's online strategy, with names and with the rules enforced."""

from collections.abc import Mapping
from typing import Any

import numpy as np

from matchproof.api.forcing import ForceResult, certified
from matchproof.construct.online import OnlineRun
from matchproof.market.errors import InputError
from matchproof.market.lists import Lists
from matchproof.market.model import Market
from matchproof.market.names import Name, Side


class OnlineStrategy:
    """The receivers' side of a run in which they pick who moves and see only the proposals made.

    The target is perfect and first choices are distinct. Whoever is named to move a second time has been
    rejected by the last receiver he tried.

    >>> choices = {"a": iter("YX"), "b": iter("XY")}
    >>> strategy = OnlineStrategy({"a": "X", "b": "Y"})
    >>> while (proposer := strategy.next_proposer) is not None:
    ...     held = strategy.propose(next(choices[proposer]))
    >>> strategy.result().blacklists
    {'X': ['b']}
    """

    def __init__(self, target: Mapping[Any, Any]) -> None:
        self._proposers, self._receivers = Side("proposer", target), Side("receiver", target.values())
        self._asked: list[dict[int, None]] = [{} for _ in target]
        self._run = OnlineRun(range(len(target)))

    @property
    def next_proposer(self) -> Name | None:
        """Who must propose now, or None once the target is reached."""
        return None if self._run.mover is None else self._proposers[self._run.mover]

    def propose(self, receiver: Name) -> bool:
        """`next_proposer` tries `receiver`. Returns whether she holds him for now."""
        mover, number = self._run.mover, self._receivers.number(receiver)
        if mover is None:
            raise InputError("the run is over")
        if number in self._asked[mover]:
            raise InputError(f"{self._proposers[mover]!r} has already proposed to {receiver!r}")
        if not self._asked[mover] and number in self._run.first_comers:
            raise InputError(f"{receiver!r} is the first choice of two proposers; Theorem 11 needs them distinct")
        self._asked[mover][number] = None
        self._run.propose(number)
        return self._run.mover != mover

    def result(self) -> ForceResult:
        """The fixed lists behind the answers, verified against the proposals that were made."""
        if self._run.mover is not None:
            raise InputError(f"the run is not over: {self.next_proposer!r} is to propose")
        target = np.arange(len(self._asked))
        lists = Lists.of([list(asked) for asked in self._asked])
        market = Market(self._proposers, self._receivers, lists, None, np.ones_like(target), target)
        return certified(market, target, self._run.profile(), "online")
