"""`verify`: confirm a certificate, trusting nothing in it."""

import json
import os
import re
from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from functools import cache
from pathlib import Path
from typing import Any

from matchproof.api.common import Data, MarketLike, Result, assuming, deadline_in
from matchproof.api.verdicts import CheckResult
from matchproof.market.claims import BlacklistClaim, Claim, DivorceClaim, ManipulationClaim, MatchingClaim, Obstacle
from matchproof.market.errors import InputError, UndecidedError, located
from matchproof.market.formats.certificates import FORMAT, VERSION, read_certificate
from matchproof.market.formats.documents import parse_document, require_document
from matchproof.market.formats.files import FilePath, read_bytes
from matchproof.market.formats.saving import require_writable, same_file, write_atomically
from matchproof.market.progress import announce
from matchproof.verifier.certificates import judge_blacklists, judge_divorces, judge_manipulation
from matchproof.verifier.coq import engine as coq
from matchproof.verifier.coq.printing import proof_text
from matchproof.verifier.matchings import MatchingJudge
from matchproof.verifier.sameness import Own, differences
from matchproof.verifier.sat.deadline import Deadline
from matchproof.words import claims


@dataclass(frozen=True)
class VerifyResult(Result):
    """`claim` is what the file says. It is confirmed if `verified`, and otherwise `problems` say why not.

    `compared` names what was held against the user's own files: the market, and perhaps the target and the lottery.
    `not_compared` names those that the certificate has and the files do not.
    """

    verified: bool
    claim: str
    problems: list[str]
    checked_by: str
    minimal: bool | None = None
    evidence: CheckResult | None = None
    compared: list[str] = field(default_factory=list)
    not_compared: list[str] = field(default_factory=list)


def verify(
    certificate: FilePath | Mapping[str, Any],
    *,
    engine: str = "auto",
    timeout: float | None = None,
    emit: FilePath | None = None,
    against: MarketLike | None = None,
    receivers: Data | None = None,
    capacities: Data | None = None,
    target: Data | None = None,
    **reading: Any,
) -> VerifyResult:
    """Recheck a certificate of any kind, given as a file or as its parsed JSON.

    With `engine="extracted"`, a program that is proved in Coq checks the file's bytes. With `engine="coq"`, Coq proves
    the claim of a certificate from `force`, and `emit` names a file to keep it in.

    With `against`, the certificate must also be about that market. The arguments after it are those of `load`.
    """
    own = None
    if against is not None:
        from matchproof.api.loading import note_left_out, read_with_ties, reader_for

        own = Own(*read_with_ties(reader := reader_for(against, None, reading), against, receivers, capacities, target))
        note_left_out(reader)
    elif reading or any(given is not None for given in (receivers, capacities, target)):
        raise InputError("the options for reading a market need --against MARKET")
    return verify_against(certificate, own, engine, deadline_in(timeout), emit)


def verify_against(
    certificate: FilePath | Mapping[str, Any], own: Own | None, engine: str, deadline: Deadline, emit: FilePath | None
) -> VerifyResult:
    if emit is not None:
        _require_coq_output(emit, certificate, engine)
    origin = "the certificate" if isinstance(certificate, Mapping) else os.fspath(certificate)
    announce(f"reading {origin}")
    # Read once, so that the checker and the comparison see the same bytes.
    content = certificate if isinstance(certificate, Mapping) else read_bytes(certificate)

    @cache
    def claim() -> Claim:
        return read_certificate(content if isinstance(content, Mapping) else parse_document(content, origin), origin)

    if engine == "extracted":
        with deadline.named():
            result = _by_extracted(content, origin, deadline)
    else:
        stated = claim()
        with deadline.named():
            result = (
                _by_coq(stated, deadline, emit) if engine == "coq" else verify_claim(stated, engine, deadline.left())
            )
    return result if own is None else _held_against(result, claim(), own)


def _held_against(result: VerifyResult, claim: Claim, own: Own) -> VerifyResult:
    announce("comparing the certificate with your files")
    parts = {"market": True, "target": own.partners is not None}
    if isinstance(claim, MatchingClaim) and "published_lottery" in claim.claims:
        parts["lottery"] = bool(own.market.ties and own.market.ties.lottery)
    compared, not_compared = ([part for part in parts if parts[part] is wanted] for wanted in (True, False))
    result = assuming(replace(result, compared=compared, not_compared=not_compared), own.market)
    if (difference := next(differences(claim, own), None)) is None:
        return result
    problems = [f"it is not about your files: {difference}", *result.problems]
    return replace(result, verified=False, minimal=None, problems=problems)


def _by_extracted(content: bytes | Mapping[str, Any], origin: str, deadline: Deadline) -> VerifyResult:
    from matchproof.verifier.extracted.engine import Status, judge

    if isinstance(content, Mapping):
        require_document(content, FORMAT, VERSION, origin)  # Writing it out would mend some faults silently.
        content = json.dumps(content, default=dict).encode()
    found = judge(content, deadline)
    if found.status in (Status.MALFORMED, Status.UNDECIDED):
        raise (InputError if found.status is Status.MALFORMED else UndecidedError)(
            f"{origin}: {'; '.join(found.problems)}"
        )
    return VerifyResult(
        found.status is Status.VERIFIED, found.claim or "", found.problems, "extracted", found.minimal or None
    )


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
        if isinstance(claim, MatchingClaim):
            judge = MatchingJudge(claim, engine, Deadline(timeout))
            problems = judge.problems()
            return VerifyResult(not problems, claims.of_matching(claim), problems, judge.checked_by)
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
            raise InputError('Coq checks only certificates of the kind "blacklists"; use --engine extracted')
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
