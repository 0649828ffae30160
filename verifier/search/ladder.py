"""One rival for all profiles, given as a circuit of the unknown lists, and the proof that it is always stable.

A hint is plain data from anywhere, and nothing in it is believed. A gate only defines a new variable, so it excludes
no profile. A rung counts only once Z3 has derived it from what stands below it. If Z3 can then derive the definition
of a stable matching for the circuit's output, that output is the target in every profile that forces the target.
"""

from collections import defaultdict
from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import dataclass, replace
from itertools import chain

from matchproof.verifier.sat.formula import FALSE, TRUE, Formula
from matchproof.verifier.search.demands import Demands
from matchproof.verifier.search.profiles import UnknownProfile

Clause = Sequence[int]


class BadHintError(ValueError):
    """The hint is not of the form that makes it harmless."""


@dataclass(frozen=True)
class Rung:
    """Clauses to be derived from the earlier ones that have no variable beyond theirs and those of `scope`."""

    clauses: Sequence[Clause]
    scope: Sequence[int]


@dataclass(frozen=True)
class Hint:
    """Each gate is the conjunction of some earlier literals, and takes the next number after the profile's variables.

    `rival[m][k]` is the literal that gives m his choice k. `scopes[w]` is for the proof that w does not upset it.
    """

    gates: Sequence[Clause]
    rival: Sequence[Clause]
    rungs: Sequence[Rung]
    scopes: Sequence[Sequence[int]]


def _stability(unknown: UnknownProfile, w: int, matched: Sequence[Clause]) -> Iterator[Clause]:
    """The part about w of "this is a stable matching". `matched[m][k]` says that m has his choice k."""
    places = {m: unknown.lists[m].index(w) for m in unknown.applicants[w]}
    hers, seats = {m: matched[m][place] for m, place in places.items()}, int(unknown.market.capacities[w])
    load = unknown.formula.counter(list(hers.values()), seats + 1, f"applicants are matched with w{w}")
    yield [-load(seats + 1)]
    for m, place in places.items():
        refused = unknown.refuses[w][m]
        yield from ([-hers[m], -better] for better in matched[m][:place])
        yield [-hers[m], -refused]
        no_threat = [*matched[m][: place + 1], refused]
        yield [*no_threat, load(seats)]
        yield from ([*no_threat, -hers[k], unknown.prefers[w][k, m]] for k in hers if k != m)


def climb(unknown: UnknownProfile, given: Hint, refutes: Callable[[Formula], bool]) -> Hint | None:
    """Put each rung to `refutes`, and last the rival's stability. If that holds, add to the formula that the rival is
    the target, and return the hint without the rungs that failed. Otherwise add nothing."""
    workshop = UnknownProfile(unknown.market, unknown.target, Demands())
    hint, formula, receivers = _checked_copy(given, workshop), workshop.formula, range(len(unknown.applicants))
    _define(formula, hint.gates, lambda literal: literal)
    target = [
        [TRUE if w == own else FALSE for w in row] for own, row in zip(unknown.target, unknown.lists, strict=True)
    ]
    last_rungs = []
    for w in receivers:
        first_counter = formula.variable_count + 1
        for clause in _stability(workshop, w, target):
            formula.add(*clause)
        clauses = list(_stability(workshop, w, hint.rival))
        last_rungs.append(Rung(clauses, [*hint.scopes[w], *range(first_counter, formula.variable_count + 1)]))

    known, held = _Known(formula), []
    for rung in hint.rungs:
        if refutes(known.with_denial_of(rung)):
            known.learn(rung.clauses)
            held.append(rung)
    if not all(refutes(known.with_denial_of(rung)) for rung in last_rungs):
        return None

    # The search's formula has the same variables for the profile, and others after them.
    shift = unknown.formula.variable_count + 1 - unknown.variables.stop

    def moved(literal: int) -> int:
        return literal if abs(literal) < unknown.variables.stop else literal + (shift if literal > 0 else -shift)

    _define(unknown.formula, hint.gates, moved)
    for clause in (clause for rung in held for clause in rung.clauses):
        unknown.formula.add(*map(moved, clause))
    for literal, value in zip(chain(*hint.rival), chain(*target), strict=True):
        unknown.formula.add(moved(literal if value == TRUE else -literal))
    return replace(hint, rungs=held)


def _checked_copy(given: Hint, unknown: UnknownProfile) -> Hint:
    def copied(rows: Iterable[Clause]) -> list[Clause]:
        return [tuple(map(int, row)) for row in rows]

    rungs = [Rung(copied(rung.clauses), *copied([rung.scope])) for rung in given.rungs]
    hint = Hint(copied(given.gates), copied(given.rival), rungs, copied(given.scopes))
    for output, inputs in enumerate(hint.gates, unknown.variables.stop):
        if not all(0 < abs(literal) < output for literal in inputs):
            raise BadHintError(f"the gate of variable {output} has an input that is not an earlier variable")
    rows = [*hint.rival, *hint.scopes, *(row for rung in rungs for row in (rung.scope, *rung.clauses))]
    if not all(0 < abs(literal) < unknown.variables.stop + len(hint.gates) for literal in chain(*rows)):
        raise BadHintError("the ladder speaks of a variable that is neither the profile's nor a gate")
    if (list(map(len, hint.rival)), len(hint.scopes)) != (list(map(len, unknown.lists)), len(unknown.applicants)):
        raise BadHintError("the rival needs a literal for each entry of the lists, and each receiver needs a scope")
    return hint


def _define(formula: Formula, gates: Sequence[Clause], moved: Callable[[int], int]) -> None:
    for number, inputs in enumerate(gates, 1):
        output = formula.variable(f"gate {number}")
        formula.add(output, *(-moved(literal) for literal in inputs))
        for literal in inputs:
            formula.add(-output, moved(literal))


class _Known:
    """The clauses so far, by their greatest variable."""

    def __init__(self, formula: Formula) -> None:
        self._clauses: dict[int, list[Clause]] = defaultdict(list)
        self._meanings = ["", *formula.meanings()]
        self.learn(formula.clauses())

    def learn(self, clauses: Iterable[Clause]) -> None:
        for clause in clauses:
            self._clauses[max(map(abs, clause), default=TRUE)].append(clause)

    def with_denial_of(self, rung: Rung) -> Formula:
        """Those within the rung's scope, and that one of its clauses is false. The variables are numbered afresh."""
        scope = sorted(set(map(abs, chain(rung.scope, *rung.clauses))) - {TRUE})
        query, numbers = Formula(), {TRUE: TRUE, FALSE: FALSE}
        for variable in scope:
            numbers[variable] = query.variable(self._meanings[variable])
            numbers[-variable] = -numbers[variable]
        for clause in (clause for variable in scope for clause in self._clauses[variable]):
            if all(map(numbers.__contains__, clause)):
                query.add(*map(numbers.__getitem__, clause))
        broken: list[int] = []
        for clause in (clause for clause in rung.clauses if TRUE not in clause):
            broken.append(query.variable(f"clause {len(broken) + 1} of the rung is false"))
            for literal in clause:
                query.add(-broken[-1], -numbers[literal])
        query.add(*broken)
        return query
