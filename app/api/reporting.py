"""`write_report`: verify first, and explain only what was verified."""

import os
from dataclasses import replace
from itertools import islice

from matchproof.api.common import Data, MarketLike, assuming
from matchproof.api.extremes import checked_nights
from matchproof.api.forcing import baseline_totals, force
from matchproof.api.lotteries import published_facts, shared_facts
from matchproof.api.manipulating import lies_in, true_objections
from matchproof.api.verifying import VerifyResult, verify_claim
from matchproof.market.claims import Claim, DivorceClaim, ManipulationClaim, MatchingClaim, Obstacle
from matchproof.market.errors import InputError
from matchproof.market.formats import certificates
from matchproof.market.formats.documents import format_of
from matchproof.market.formats.files import FilePath
from matchproof.market.formats.saving import write_atomically
from matchproof.market.ties import TiedMarket
from matchproof.report import lies, sections
from matchproof.report.audits import audit_sections
from matchproof.report.frame import framed
from matchproof.verifier.stability.ties import Standing, broken_market
from matchproof.words import pages


def write_report(source: MarketLike, path: FilePath, target: Data | None = None) -> VerifyResult:
    """Write one self-contained HTML page for a certificate's file, or for a market forced optimally."""
    stored = isinstance(source, str | os.PathLike) and is_certificate_file(source)
    if stored and isinstance(source, str | os.PathLike):
        if target is not None:
            raise InputError(f"{source}: a certificate has its own target, so --target does not apply")
        claim = certificates.load_certificate(source)
    else:
        claim = force(source, target, engine="direct")._claim
    result = assuming(verify_claim(claim), claim.market)
    verdict = (result.verified, *pages.headline(claim, vars(result)), result.checked_by)
    script = "lookup.js" if isinstance(claim, MatchingClaim) and result.verified else "stepper.js"
    write_atomically(path, [framed(claim.market, *verdict, _body(claim, result.verified), script, stored)])
    return result


def is_certificate_file(path: FilePath) -> bool:
    return format_of(path) == certificates.FORMAT


def _body(claim: Claim, verified: bool) -> list[str]:
    if isinstance(claim, MatchingClaim):
        return (
            audit_sections(Standing(_as_judged(claim)), shared_facts(claim) | published_facts(claim))
            if verified
            else []
        )
    if isinstance(claim, ManipulationClaim):
        if not verified:
            return []
        if isinstance(claim.answer, Obstacle):
            return [lies.obstacle(claim, *true_objections(claim))]
        return lies.reports(claim, list(islice(lies_in(claim), lies.MOST_LIARS)))
    if not verified:
        return [sections.lists(claim)]
    if isinstance(claim, DivorceClaim):
        return [sections.seasons_of(claim), sections.lists(claim)]
    totals = sections.totals(claim, baseline_totals(claim.market, claim.target))
    run = sections.run(claim, lambda: checked_nights(claim.market, claim.profile))
    return [sections.why(claim), totals, sections.lists(claim), run]


def _as_judged(claim: MatchingClaim) -> TiedMarket:
    """The page explains nothing by lists or numbers that no claim is about."""
    tied, strict = claim.tied, claim.strict
    if "published_lottery" in claim.claims:
        return tied
    broken = strict and broken_market(tied, strict.proposers, strict.receivers)
    return TiedMarket.of(broken, tied.partners) if broken else replace(tied, lottery=None)
