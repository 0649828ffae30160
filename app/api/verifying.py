"""`verify`: confirm a certificate, trusting nothing in it."""

import os
import re
from collections.abc import Mapping
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from matchproof.api.checking import CheckResult
from matchproof.api.common import Result, deadline_in
from matchproof.market.claims import BlacklistClaim, Claim, DivorceClaim, ManipulationClaim, Obstacle
from matchproof.market.errors import InputError, located
from matchproof.market.formats.certificates import read_certificate
from matchproof.market.formats.files import FilePath, read_text
from matchproof.market.formats.json_text import parse_json
from matchproof.market.formats.saving import require_writable, same_file, write_atomically
from matchproof.market.model import NOBODY
from matchproof.market.progress import announce
from matchproof.market.wording import counted, some
from matchproof.verifier.certificates import judge_blacklists, judge_divorces, judge_manipulation
from matchproof.verifier.coq import engine as coq
from matchproof.verifier.coq.printing import proof_text
from matchproof.verifier.sat.deadline import Deadline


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
        else load_claim(certificate)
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


def load_claim(path: FilePath) -> Claim:
    announce(f"reading {path}")
    return read_certificate(parse_json(read_text(path), path), os.fspath(path))


def verify_claim(claim: Claim, engine: str = "auto", timeout: float | None = None) -> VerifyResult:
    announce("verifying")
    with located(claim.market.source):
        if isinstance(claim, ManipulationClaim):
            return _manipulation(claim)
        return _divorces(claim) if isinstance(claim, DivorceClaim) else _blacklists(claim, engine, timeout)


def _setting(claim: Claim) -> str:
    market, pairs = claim.market, int((claim.target != NOBODY).sum())
    return f"the target ({pairs} pairs among {len(market.proposers)} proposers and {len(market.receivers)} receivers)"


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
    verified, tight = not problems, claim.total == claim.lower_bound
    floor = "no lists do so with less" if tight else f"no lists do so with less than {claim.lower_bound}"
    text = (
        f"{_setting(claim)} is the only stable matching under the given lists; "
        f"their blacklists total {claim.total}, and {floor}"
    )
    # A total above the bound is not shown minimal, which is different from being shown not to be.
    minimal = True if verified and tight else None
    return VerifyResult(verified, text, problems, checked_by, minimal, evidence)


def _divorces(claim: DivorceClaim) -> VerifyResult:
    judgement = judge_divorces(claim)
    text = f"with no blacklists, the run ends in {_setting(claim)} after {claim.divorces} divorces"
    if claim.divorces and judgement.once_each and not judgement.problems:
        text += ", each by a different receiver"
        text += " who ends that season as the target has her" if judgement.each_settles else ""
    return VerifyResult(not judgement.problems, text, judgement.problems, "replay")


def _manipulation(claim: ManipulationClaim) -> VerifyResult:
    problems, lying, answer = judge_manipulation(claim), claim.lying, claim.answer
    limits = (
        []
        if lying.coalition is None
        else [f"only {some(claim.market.receivers.named(lying.coalition)) or 'nobody'} may lie"]
    )
    limits += ["nobody may drop a proposer"] * lying.reorder_only
    within = f"where {' and '.join(limits)}, " if limits else ""
    if isinstance(answer, Obstacle):
        text = f"{within}no reports make deferred acceptance end in {_setting(claim)}"
        return VerifyResult(not problems, text, problems, "direct")
    text = (
        f"{within}the cheapest reports under which deferred acceptance ends in {_setting(claim)} have "
        f"{counted(len(answer.liars), 'liar')} and drop {counted(answer.dropped, 'proposer')}, counting "
        f"{'liars' if lying.least == 'liars' else 'the dropped'} first; under the given ones it is "
        f"{'' if answer.unique else 'not '}the only stable matching"
    )
    return VerifyResult(not problems, text, problems, "direct", not problems or None)
