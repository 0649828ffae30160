"""Other people's checkers: dratify for refutations, and cvc5 for SMT-LIB. Both are optional."""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import Literal

TOOLS = ("dratify", "cvc5")
Status = Literal["passed", "failed", "not checked", "taken on trust"]


@dataclass(frozen=True)
class Finding:
    """The outcome of one check on one thing. What is taken on trust may be `count` things at once."""

    subject: str
    checker: str
    status: Status
    detail: str
    count: int = 1


@dataclass(frozen=True)
class Checkers:
    """`seconds` is for each call to a solver, and `missing` names the tools that are not installed."""

    seconds: float = 120
    missing: frozenset[str] = frozenset()

    def refutation(self, subject: str, dimacs: str, proof: str | None) -> Finding:
        if proof is None:
            return Finding(subject, "dratify", "failed", "the file is missing or unreadable")
        if "dratify" in self.missing:
            return _not_installed(subject, "dratify")
        import dratify

        # A checker accepts any prefix that propagation can finish, so look for the end ourselves.
        if proof.rstrip().rpartition("\n")[2].strip() != "0":
            return Finding(subject, "dratify", "failed", "the proof does not end in the empty clause")
        try:
            # Only steps that propagation proves. dratify keeps what a deleted clause propagated, so with its RAT
            # steps allowed, four lines refute any formula.
            result = dratify.check_proof(dratify.parse_dimacs(dimacs), proof, check_rat=False, engine="python")
        except ValueError as error:
            return Finding(subject, "dratify", "failed", f"the proof is malformed: {error}")
        if result.ok and result.reached_empty:
            return Finding(subject, "dratify", "passed", f"{result.steps:,} steps")
        return Finding(subject, "dratify", "failed", result.reason)

    def smtlib(self, subject: str, text: str, satisfiable: bool, options: Mapping[str, str]) -> Finding:
        if "cvc5" in self.missing:
            return _not_installed(subject, "cvc5")
        import cvc5

        solver = cvc5.Solver(cvc5.TermManager())
        for option, value in {**options, "tlimit-per": str(self.milliseconds)}.items():
            solver.setOption(option, value)
        parser = cvc5.InputParser(solver)
        # Told the expected status, cvc5 aborts on a different answer instead of giving it.
        script = "".join(line for line in text.splitlines(keepends=True) if not line.startswith("(set-info"))
        parser.setStringInput(cvc5.InputLanguage.SMT_LIB_2_6, script, "query")
        answer = ""
        while not (command := parser.nextCommand()).isNull():
            answer = command.invoke(solver, parser.getSymbolManager()).strip()
        return judged(subject, "cvc5", answer, satisfiable)

    @property
    def milliseconds(self) -> int:
        return max(int(min(self.seconds, 1e6) * 1000), 1)


def _not_installed(subject: str, tool: str) -> Finding:
    return Finding(subject, tool, "not checked", f"{tool} is not installed; install matchproof's [replay] extra")


def judged(subject: str, checker: str, answer: str, satisfiable: bool) -> Finding:
    if answer not in ("sat", "unsat"):
        return Finding(subject, checker, "not checked", f"no answer: {answer}")
    return Finding(subject, checker, "passed" if (answer == "sat") == satisfiable else "failed", answer)


def compare(subject: str, stored: str | None, rebuilt: str) -> Finding:
    if stored is None:
        return Finding(subject, "rebuild", "failed", "the file is missing or unreadable")
    if stored != rebuilt:
        return Finding(subject, "rebuild", "failed", "the file differs from the one rebuilt from its claim")
    return Finding(subject, "rebuild", "passed", "identical")
