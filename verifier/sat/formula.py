"""Propositional formulas in conjunctive normal form, and their text as DIMACS and SMT-LIB."""

from collections.abc import Callable, Iterable, Iterator, Sequence

import numpy as np

from matchproof.market.lists import Ints

# Variable 1 is always true, so that encodings need no special cases at the ends of lists.
TRUE = 1
FALSE = -1


class Formula:
    """Clauses over variables numbered from 1. A negative literal is a negated variable."""

    def __init__(self) -> None:
        self.variable_count = 0
        self._meanings: list[tuple[int, Callable[[int], str]]] = []
        self._tables: list[Ints] = []
        self._clauses: list[Sequence[int]] = [[self.variable("true")]]

    def variable(self, meaning: str) -> int:
        self._meanings.append((1, lambda _: meaning))
        self.variable_count += 1
        return self.variable_count

    def variables(self, count: int, meaning_of: Callable[[int], str]) -> Ints:
        self._meanings.append((count, meaning_of))
        self.variable_count += count
        return np.arange(self.variable_count - count + 1, self.variable_count + 1, dtype=np.int32)

    def add(self, *literals: int) -> None:
        if TRUE not in literals:
            self._clauses.append(_tidy(literals))

    def add_each(self, *columns: Ints) -> None:
        """Add a clause for each row of the columns."""
        table = np.stack(columns, axis=1)
        self._tables.append(table[(table != TRUE).all(axis=1)])

    def counter(self, literals: Sequence[int], limit: int, what: str) -> Callable[[int], int]:
        """A function from k, up to `limit`, to a literal that is true exactly when k or more of these are."""
        reached = [TRUE]
        for seen, literal in enumerate(literals, 1):
            before, reached = [*reached, FALSE], [TRUE]
            for k in range(1, min(seen, limit) + 1):
                cell = self.variable(f"at least {k} of the first {seen} {what}")
                self.add(-before[k], cell)
                self.add(-before[k - 1], -literal, cell)
                self.add(-cell, before[k], literal)
                self.add(-cell, before[k - 1])
                reached.append(cell)
        return lambda k: FALSE if k > len(literals) else reached[max(k, 0)]

    def clauses(self) -> Iterator[Sequence[int]]:
        yield from self._clauses
        for table in self._tables:
            yield from table.tolist()

    def meanings(self) -> Iterator[str]:
        for count, meaning_of in self._meanings:
            yield from map(meaning_of, range(count))

    def dimacs(self) -> str:
        return self._header(len(self._clauses) + sum(map(len, self._tables))) + _lines(self.clauses())

    def take_dimacs(self) -> str:
        """Hand over the clauses added since the last call, as padded DIMACS that is quick to make."""
        text = self._header(len(self._clauses) + sum(map(len, self._tables))) + _lines(self._clauses)
        if self._tables:
            words = _literal_words(self.variable_count)
            text += "".join(
                words[np.pad(table, ((0, 0), (0, 1))) + self.variable_count].tobytes().decode("ascii")
                for table in self._tables
            )
        self._clauses, self._tables = [], []
        return text

    def smtlib(self, satisfiable: bool) -> str:
        """Standard SMT-LIB 2.6, in which variable 7 is `v7`."""
        lines = ["(set-logic QF_UF)", f"(set-info :status {'sat' if satisfiable else 'unsat'})"]
        lines += [f"(declare-const v{variable} Bool)" for variable in range(1, self.variable_count + 1)]
        for clause in self.clauses():
            terms = " ".join(f"v{literal}" if literal > 0 else f"(not v{-literal})" for literal in clause)
            lines.append(f"(assert (or {terms}))" if len(clause) > 1 else f"(assert {terms})")
        return "\n".join([*lines, "(check-sat)", ""])

    def _header(self, clause_count: int) -> str:
        return f"p cnf {self.variable_count} {clause_count}\n"


def _tidy(literals: Sequence[int]) -> list[int]:
    return [literal for literal in dict.fromkeys(literals) if literal != FALSE] or [FALSE]


def _lines(clauses: Iterable[Sequence[int]]) -> str:
    return "".join([" ".join(map(str, clause)) + " 0\n" for clause in clauses])


def _literal_words(variable_count: int) -> np.ndarray[tuple[int, ...], np.dtype[np.bytes_]]:
    """Every literal from -count to count as text of one width. The 0 ends its line."""
    width = len(str(-variable_count)) + 1
    numbers = np.arange(-variable_count, variable_count + 1).astype(f"S{width}")
    words = np.strings.ljust(numbers, width)
    words[variable_count] = b"0".ljust(width - 1) + b"\n"
    return words
