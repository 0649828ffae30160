"""A hint for the ladder: the rival in which every cycle of best suitors turns once, and why it is stable.

Nothing rests on this file. It sees no formula and returns plain data. A fault in it can only cost time.

Each receiver points to the partner of her best suitor. The receivers are removed one at a time, and whoever pointed to
the removed one takes over her pointer. One who then points to herself has closed a cycle. Going back, a receiver is on
a cycle if she closed one, or if a later one on a cycle pointed to her when she was removed.
"""

from collections.abc import Iterable, Mapping, Sequence
from itertools import combinations

from matchproof.market.model import NOBODY
from matchproof.verifier.sat.formula import FALSE, TRUE
from matchproof.verifier.search.ladder import Clause, Hint, Rung

Order = Mapping[tuple[int, int], int]
Pointers = dict[int, dict[int, int]]  # from whom, to whom or NOBODY, and the literal that says so

_STRIDE = 6  # steps of a scan in one rung: Z3 is quick over a few, and each rung has a fixed cost


class _Circuit:
    """Gates with constants folded, and rungs whose scopes reach a given way down into the gates."""

    def __init__(self, variable_count: int) -> None:
        self._first = variable_count + 1
        self.gates: list[Clause] = []
        self.rungs: list[Rung] = []

    def all(self, *literals: int) -> int:
        inputs = [literal for literal in dict.fromkeys(literals) if literal != TRUE]
        if FALSE in inputs or len(inputs) < 2:
            return FALSE if FALSE in inputs else (*inputs, TRUE)[0]
        return self.gate(inputs)

    def gate(self, inputs: Clause) -> int:
        self.gates.append(inputs)
        return self._first + len(self.gates) - 1

    def any(self, *literals: int) -> int:
        return -self.all(*(-literal for literal in literals))

    def cone(self, literals: Iterable[int], floor: Iterable[int]) -> list[int]:
        """The variables of these literals and of their inputs, down to those of the floor."""
        found, waiting = set(map(abs, floor)), list(map(abs, literals))
        while waiting:
            if (variable := waiting.pop()) not in found:
                found.add(variable)
                waiting += map(abs, self.gates[variable - self._first]) if variable >= self._first else ()
        return sorted(found)

    def rung(self, clauses: Iterable[Clause], floor: Iterable[int], also: Iterable[int] = ()) -> None:
        if kept := [[x for x in clause if x != FALSE] for clause in clauses if TRUE not in clause]:
            self.rungs.append(Rung(kept, self.cone([*also, *(x for clause in kept for x in clause)], floor)))


def cycle_hint(lists: Sequence[Sequence[int]], target: Sequence[int], orders: Sequence[Order], variables: int) -> Hint:
    """`orders[w][a, b]` is the literal "w ranks a above b", and the profile has so many `variables`."""
    circuit, receivers = _Circuit(variables), range(len(orders))
    wanted = [row[: row.index(own)] if own != NOBODY else row for row, own in zip(lists, target, strict=True)]
    best = [_best_suitor(circuit, orders[w], [m for m, row in enumerate(wanted) if w in row]) for w in receivers]
    heads = [{s: NOBODY if s == NOBODY else target[s] for s in suitors} for suitors in best]
    first = {
        w: {
            v: circuit.any(*(best[w][s] for s in best[w] if heads[w][s] == v)) for v in dict.fromkeys(heads[w].values())
        }
        for w in receivers
    }
    bests = [literal for suitors in best for literal in suitors.values()]
    on, moving = _cycles(circuit, _removals(circuit, first, bests))
    takes = [
        {s: FALSE if heads[w][s] == NOBODY else circuit.all(on[w], best[w][s]) for s in best[w]} for w in receivers
    ]
    stays = [-circuit.any(*(takes[w][m] for w in row)) for m, row in enumerate(wanted)]
    rival = [[stays[m] if w == target[m] else takes[w].get(m, FALSE) for w in row] for m, row in enumerate(lists)]
    taken = [literal for row in takes for literal in row.values()]
    scopes = []
    for w in receivers:
        partners = [m for m, own in enumerate(target) if own == w]
        leaving = [takes[v][m] for m in partners for v in wanted[m]]
        facts = [*_at_most_one(leaving), *_at_most_one(takes[w].values())]
        facts += [[-x, *takes[w].values()] for x in leaving] + [[-x, *leaving] for x in takes[w].values()]
        near = [x for v in receivers for u, x in moving[v].items() if w in (u, v)]
        circuit.rung(facts, [*bests, *on.values()], [*near, *first[w].values()])
        scopes.append(circuit.cone([*orders[w].values(), *takes[w].values()], on.values()))
    return Hint(
        circuit.gates, rival, circuit.rungs, [sorted({*scope, *map(abs, (*taken, *stays))}) for scope in scopes]
    )


def _at_most_one(literals: Iterable[int]) -> list[Clause]:
    return [[-a, -b] for a, b in combinations([x for x in literals if x != FALSE], 2)]


def _literals(pointers: Pointers) -> list[int]:
    return [literal for row in pointers.values() for literal in row.values()]


def _best_suitor(circuit: _Circuit, order: Order, suitors: Sequence[int]) -> dict[int, int]:
    """For each suitor and NOBODY, the literal that he beats the rest. Each step of the scan has one winner."""
    leads, steps = {NOBODY: TRUE}, []
    for new in suitors:
        newcomer = circuit.all(*(order[new, old] for old in leads))
        leads = {old: circuit.all(lead, order[old, new]) for old, lead in leads.items()} | {new: newcomer}
        steps.append(list(leads.values()))
    for start in range(0, len(steps), _STRIDE):
        circuit.rung(steps[start : start + _STRIDE], (), steps[start - 1] if start else ())
    circuit.rung(_at_most_one(leads.values()), ())
    return leads


def _removals(circuit: _Circuit, first: Pointers, floor: Sequence[int]) -> list[Pointers]:
    """The pointers before each removal. Each has at most one head, and has one unless a cycle has closed."""
    levels, closed = [first], FALSE
    for k in list(first):
        now = levels[-1]
        facts = [clause for row in now.values() for clause in _at_most_one(x for v, x in row.items() if v != NOBODY)]
        circuit.rung(facts, floor, _literals(now))
        circuit.rung(([closed, *row.values()] for row in now.values()), floor)
        floor, closed = [*_literals(now), closed], circuit.any(closed, now[k].get(k, FALSE))
        levels.append({})
        for i, row in ((i, row) for i, row in now.items() if i != k):
            through = {j: circuit.all(row[k], x) for j, x in now[k].items()} if k in row else {}
            levels[-1][i] = {j: circuit.any(row.get(j, FALSE), through.get(j, FALSE)) for j in row | through if j != k}
    return levels[:-1]


def _cycles(circuit: _Circuit, levels: Sequence[Pointers]) -> tuple[dict[int, int], Pointers]:
    """Who is on a cycle, and their first pointers. At each level, the pointers of those on a cycle permute them."""
    on: dict[int, int] = {}
    moving: Pointers = {}
    for k, now in reversed(list(enumerate(levels))):
        later, floor = _literals(moving), [*_literals(now), *on.values()]
        moving = {i: {j: circuit.all(on[i], x) for j, x in now[i].items() if j != NOBODY} for i in on}
        on[k] = circuit.any(now[k].get(k, FALSE), *(row.get(k, FALSE) for row in moving.values()))
        on[k] = FALSE if on[k] == FALSE else circuit.gate([on[k]])  # No cone may take it for a pointer.
        moving[k] = {j: circuit.all(on[k], x) for j, x in now[k].items() if j != NOBODY}
        into = {j: [row[j] for row in moving.values() if j in row] for j in on}
        closed = [[-x, on[j]] for j in on for x in into[j]]
        defined = [[-on[i], *moving[i].values()] for i in on]
        onto = [[-on[j], *into[j]] for j in on]
        also = [*later, *_literals(moving)]
        circuit.rung([*closed, *defined, *onto], floor, also)
        circuit.rung(_at_most_one(into[k]), floor, also)
        circuit.rung([clause for j in on if j != k for clause in _at_most_one(into[j])], floor, also)
    return on, moving
