"""Having Coq judge a blacklist certificate."""

import re
from pathlib import Path
from tempfile import TemporaryDirectory

from matchproof.market.claims import BlacklistClaim
from matchproof.market.errors import UndecidedError
from matchproof.market.progress import announce
from matchproof.verifier.coq import printing, programs, theory
from matchproof.verifier.sat.deadline import Deadline
from matchproof.verifier.sat.ending import ending_tidily


def judge(claim: BlacklistClaim, deadline: Deadline, temporary: Path | None = None) -> list[str]:
    """The claim's problems. There are none only if Coq proved it, and some only if Coq computed false."""
    text = printing.proof_text(claim)
    with ending_tidily(), TemporaryDirectory(prefix="matchproof-", dir=temporary) as path:
        scratch = Path(path)
        library = theory.compiled(scratch, deadline)
        announce("checking with Coq")
        try:
            printed = programs.compile_text("Claim.v", text, scratch, library, deadline)
        except programs.RefusedError:
            if problems := _problems(claim, _answers(claim, scratch, library, deadline)):
                return problems
            raise
    if not programs.is_closed(printed):
        raise UndecidedError(f"Coq did not report a proof free of assumptions: {' '.join(printed.split())[:300]}")
    return []


def _answers(claim: BlacklistClaim, scratch: Path, library: Path, deadline: Deadline) -> list[bool]:
    announce("asking Coq which check fails")
    try:
        printed = programs.compile_text("Diagnosis.v", printing.diagnosis_text(claim), scratch, library, deadline)
    except programs.RefusedError as error:
        raise UndecidedError(f"{error}; if the compiled theory is damaged, delete {library}") from None
    if not re.fullmatch(r"=\[((true|false);){6}(true|false)\]:listbool", "".join(printed.split())):
        raise UndecidedError("Coq refused the proof, and did not say which check fails")
    return [word == "true" for word in re.findall("true|false", printed)]


def _problems(claim: BlacklistClaim, answers: list[bool]) -> list[str]:
    market, profile, stable, unique, total, groups, bound = answers
    failures = {
        "the market is not well formed": not market,
        "a submitted list repeats a proposer or names a stranger": not profile,
        f"the blacklists do not total {claim.total}": not total,
        "the groups are not disjoint, closed sets of full receivers": not groups,
        f"the groups do not prove a lower bound of {claim.lower_bound}": groups and not bound,
        "the target is not stable under these lists": not stable,
        "the target is not the only stable matching under these lists": stable and not unique,
    }
    return [problem for problem, failed in failures.items() if failed]
