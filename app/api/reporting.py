"""`write_report`: verify first, and explain only what was verified."""

import os
from itertools import islice

from matchproof.api.common import Data, MarketLike, assuming
from matchproof.api.extremes import checked_nights
from matchproof.api.forcing import baseline_totals, force
from matchproof.api.manipulating import lies_in, true_objections
from matchproof.api.verifying import VerifyResult, verify_claim
from matchproof.market.claims import Claim, DivorceClaim, ManipulationClaim, Obstacle
from matchproof.market.errors import InputError
from matchproof.market.formats import certificates
from matchproof.market.formats.documents import format_of
from matchproof.market.formats.files import FilePath
from matchproof.market.formats.saving import write_atomically
from matchproof.report import lies, sections
from matchproof.report.frame import framed
from matchproof.words import pages


def write_report(source: MarketLike, path: FilePath, target: Data | None = None) -> VerifyResult:
    """Write one self-contained HTML page for a certificate's file, or for a market forced optimally."""
    if isinstance(source, str | os.PathLike) and is_certificate_file(source):
        if target is not None:
            raise InputError(f"{source}: a certificate has its own target, so --target does not apply")
        claim = certificates.load_certificate(source)
    else:
        claim = force(source, target, engine="direct")._claim
    result = assuming(verify_claim(claim), claim.market)
    verdict = (result.verified, *pages.headline(claim, vars(result)), result.checked_by)
    write_atomically(path, [framed(claim.market, *verdict, _body(claim, result.verified), "stepper.js")])
    return result


def is_certificate_file(path: FilePath) -> bool:
    return format_of(path) == certificates.FORMAT


def _body(claim: Claim, verified: bool) -> list[str]:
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
