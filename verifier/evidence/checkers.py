"""Other people's checkers: dratify for refutations, and cvc5 for SMT-LIB. Both are optional."""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import Literal

Status = Literal["passed", "failed", "not checked"]
_MISSING = "is not installed; install matchproof's [replay] extra"


@dataclass(frozen=True)
class Finding:
    """The outcome of one check on one thing."""

    subject: str
    checker: str
    status: Status
    detail: str


def check_refutation(subject: str, dimacs: str, proof: str) -> Finding:
    try:
        import dratify
    except ImportError:
        return Finding(subject, "dratify", "not checked", f"dratify {_MISSING}")
    # A checker accepts any prefix that propagation can finish, so look for the end ourselves.
    if proof.rstrip().rpartition("\n")[2].strip() != "0":
        return Finding(subject, "dratify", "failed", "the proof does not end in the empty clause")
    try:
        result = dratify.check_proof(dratify.parse_dimacs(dimacs), proof)
    except ValueError as error:
        return Finding(subject, "dratify", "failed", f"the proof is malformed: {error}")
    if result.ok and result.reached_empty:
        return Finding(subject, "dratify", "passed", f"{result.steps:,} steps")
    return Finding(subject, "dratify", "failed", result.reason)


def check_smtlib(subject: str, text: str, satisfiable: bool, seconds: float, options: Mapping[str, str]) -> Finding:
    try:
        import cvc5
    except ImportError:
        return Finding(subject, "cvc5", "not checked", f"cvc5 {_MISSING}")
    solver = cvc5.Solver(cvc5.TermManager())
    for option, value in {**options, "tlimit-per": str(max(int(min(seconds, 1e6) * 1000), 1))}.items():
        solver.setOption(option, value)
    parser = cvc5.InputParser(solver)
    # Told the expected status, cvc5 aborts on a different answer instead of giving it.
    script = "".join(line for line in text.splitlines(keepends=True) if not line.startswith("(set-info"))
    parser.setStringInput(cvc5.InputLanguage.SMT_LIB_2_6, script, "query")
    answer = ""
    while not (command := parser.nextCommand()).isNull():
        answer = command.invoke(solver, parser.getSymbolManager()).strip()
    return judged(subject, "cvc5", answer, satisfiable)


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
