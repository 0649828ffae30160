"""Each lemma as three SMT-LIB scripts, and their replay: its proof, a finite model and a countermodel."""

import re
import textwrap
from collections.abc import Iterator
from dataclasses import dataclass
from itertools import product
from typing import Any

import z3

from matchproof.market.formats.json_writing import json_pieces
from matchproof.market.progress import announce
from matchproof.verifier.evidence.checkers import Checkers, Finding, compare, judged
from matchproof.verifier.evidence.folders import Folder
from matchproof.verifier.evidence.lemmas import LEMMAS, PRELUDE, Lemma
from matchproof.verifier.sat.solver import checked, interruptible, new_context

INDEX = "lemmas.json"
_ENDINGS = (".proof.smt2", ".model.smt2", ".countermodel.smt2")
_ANY_SIZE = """(set-logic UF)
(set-info :status unsat)
(declare-sort M 0)
(declare-sort W 0)
(declare-const noM M)
(declare-const noW W)"""
_THREE_A_SIDE = """(set-logic UFDT)
(set-info :status sat)
(declare-datatype M ((noM) (m1) (m2) (m3)))
(declare-datatype W ((noW) (w1) (w2) (w3)))"""


@dataclass(frozen=True)
class Script:
    name: str
    text: str
    satisfiable: bool


def scripts_of(lemma: Lemma) -> list[Script]:
    def script(kind: str, purpose: str, hypotheses: dict[str, str], goal: str) -> Script:
        satisfiable = kind != "proof"
        lines = [
            *(f"; {line}" for line in textwrap.wrap(f"{lemma.says} {purpose}", 100)),
            _THREE_A_SIDE if satisfiable else _ANY_SIZE,
            PRELUDE,
            lemma.declarations,
            *(f"; {name}\n(assert {formula})" for name, formula in hypotheses.items()),
            goal,
            "(check-sat)\n",
        ]
        return Script(f"{lemma.name}.{kind}.smt2", "\n".join(lines), satisfiable)

    denial = f"; The conclusion, denied\n(assert (not {lemma.conclusion}))"
    fewer = {name: formula for name, formula in lemma.hypotheses.items() if name != lemma.key_hypothesis}
    return [
        script("proof", "An answer of unsat proves this for markets of any size.", lemma.hypotheses, denial),
        script(
            "model",
            "An answer of sat shows that the hypotheses can hold together.",
            lemma.hypotheses,
            f"; The model is not a trivial one\n(assert {lemma.interesting})",
        ),
        script("countermodel", f"An answer of sat shows that it fails without: {lemma.key_hypothesis}.", fewer, denial),
    ]


def all_scripts() -> list[Script]:
    return [script for lemma in LEMMAS for script in scripts_of(lemma)]


@interruptible()
def ask_z3(subject: str, script: Script, checkers: Checkers) -> Finding:
    solver = z3.Solver(ctx=new_context())
    solver.set("timeout", checkers.milliseconds)
    assertions = z3.parse_smt2_string(script.text, ctx=solver.ctx)
    solver.add(*(map(_spelled_out, assertions) if script.satisfiable else assertions))
    return judged(subject, "z3", str(checked(solver)), script.satisfiable)


def _spelled_out(term: Any) -> Any:
    """Expand quantifiers over the enumerated sorts, where Z3's own instantiation wanders for seconds."""
    if z3.is_quantifier(term):
        sorts = [term.var_sort(index) for index in reversed(range(term.num_vars()))]
        members = [[sort.constructor(index)() for index in range(sort.num_constructors())] for sort in sorts]
        instances = [_spelled_out(z3.substitute_vars(term.body(), *values)) for values in product(*members)]
        return z3.And(instances) if term.is_forall() else z3.Or(instances)
    if re.search(r"\((forall|exists) ", term.sexpr()):
        return term.decl()(*map(_spelled_out, term.children()))
    return term


def index_text() -> str:
    """The file that stands for all the scripts, which can be rebuilt."""
    says = {lemma.name: lemma.says for lemma in LEMMAS}
    return "".join(json_pieces({"format": "matchproof-lemmas", "version": 1, "lemmas": says}))


def holds_lemmas(folder: Folder) -> bool:
    return INDEX in folder.names or any(name.endswith(_ENDINGS) for name in folder.names)


def replay_lemmas(folder: Folder, checkers: Checkers) -> Iterator[Finding]:
    if packed := INDEX in folder.names:
        yield compare(str(folder.path / INDEX), folder.text(INDEX), index_text())
    scripts = all_scripts()
    for script in (script for script in scripts if script.name in folder.names or not packed):
        yield compare(str(folder.path / script.name), folder.text(script.name), script.text)
    for script in scripts:
        announce(f"replaying {(path := str(folder.path / script.name))}")
        yield ask_z3(path, script, checkers)
        yield checkers.smtlib(path, script.text, script.satisfiable, {"finite-model-find": "true"})
