"""`verify`: confirm a certificate, trusting nothing in it."""

import re
from collections.abc import Mapping
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from matchproof.api.common import Result, deadline_in
from matchproof.api.verdicts import CheckResult
from matchproof.market.claims import BlacklistClaim, Claim, DivorceClaim, ManipulationClaim, Obstacle
from matchproof.market.errors import InputError, located
from matchproof.market.formats.certificates import load_certificate, read_certificate
from matchproof.market.formats.files import FilePath
from matchproof.market.formats.saving import require_writable, same_file, write_atomically
from matchproof.market.progress import announce
from matchproof.verifier.certificates import judge_blacklists, judge_divorces, judge_manipulation
from matchproof.verifier.coq import engine as coq
from matchproof.verifier.coq.printing import proof_text
from matchproof.verifier.sat.deadline import Deadline
from matchproof.words import claims


@dataclass(frozen=True)
class VerifyResult(Result):
    """`claim` is what the file says. It is confirmed if `verified`, and otherwise `problems` say why not."""

    verified: bool
    claim: str
    problems: list[str]
    checked_by: str
    minimal: bool | None = None
    evidence: CheckResult | None = None


def verify(
    certificate: FilePath | Mapping[str, Any],
    *,
    engine: str = "auto",
    timeout: float | None = None,
    emit: FilePath | None = None,
) -> VerifyResult:
    """Recheck a certificate from `force`, `manipulate` or `divorces`, given as a file or as its parsed JSON.

    With `engine="coq"`, Coq proves the claim of a certificate from `force`, and `emit` names a file to keep it in.
    """
    deadline = deadline_in(timeout)
    if emit is not None:
        _require_coq_output(emit, certificate, engine)
    claim = (
        read_certificate(certificate, "the certificate")
        if isinstance(certificate, Mapping)
        else load_certificate(certificate)
    )
    with deadline.named():
        return _by_coq(claim, deadline, emit) if engine == "coq" else verify_claim(claim, engine, deadline.left())


def _require_coq_output(emit: FilePath, certificate: FilePath | Mapping[str, Any], engine: str) -> None:
    if engine != "coq":
        raise InputError("--emit writes the file that Coq checks, so it needs --engine coq")
    if not isinstance(certificate, Mapping) and same_file(emit, certificate):
        raise InputError(f"{emit}: this command also reads that file; choose another name")
    if not re.fullmatch(r"[A-Za-z]\w*\.v", Path(emit).name, re.ASCII):
        raise InputError(f"{emit}: Coq needs a name like claim_1.v: a letter, then letters, digits or _, then .v")
    require_writable(emit)


def verify_claim(claim: Claim, engine: str = "auto", timeout: float | None = None) -> VerifyResult:
    announce("verifying")
    with located(claim.market.source):
        if isinstance(claim, ManipulationClaim):
            return _manipulation(claim)
        return _divorces(claim) if isinstance(claim, DivorceClaim) else _blacklists(claim, engine, timeout)


def _blacklists(claim: BlacklistClaim, engine: str, timeout: float | None) -> VerifyResult:
    judgement = judge_blacklists(claim, engine, timeout)
    evidence = CheckResult._of(judgement.verdict, claim.market)
    return _blacklist_result(claim, judgement.problems, evidence.checked_by, evidence)


def _by_coq(claim: Claim, deadline: Deadline, emit: FilePath | None) -> VerifyResult:
    with located(claim.market.source):
        if not isinstance(claim, BlacklistClaim):
            raise InputError('Coq checks only certificates of the kind "blacklists"; leave out --engine coq')
        text = proof_text(claim)
    if emit is not None:  # First, so that the file can be made where there is no Coq.
        write_atomically(emit, [text])
    return _blacklist_result(claim, coq.judge(claim, deadline), "coq", None)


def _blacklist_result(
    claim: BlacklistClaim, problems: list[str], checked_by: str, evidence: CheckResult | None
) -> VerifyResult:
    # A total above the bound is not shown minimal, which is different from being shown not to be.
    minimal = True if not problems and claim.total == claim.lower_bound else None
    return VerifyResult(not problems, claims.of_blacklists(claim), problems, checked_by, minimal, evidence)


def _divorces(claim: DivorceClaim) -> VerifyResult:
    judgement = judge_divorces(claim)
    text = claims.of_divorces(claim, judgement.once_each and not judgement.problems, judgement.each_settles)
    return VerifyResult(not judgement.problems, text, judgement.problems, "replay")


def _manipulation(claim: ManipulationClaim) -> VerifyResult:
    problems = judge_manipulation(claim)
    minimal = None if problems or isinstance(claim.answer, Obstacle) else True
    return VerifyResult(not problems, claims.of_manipulation(claim), problems, "direct", minimal)
