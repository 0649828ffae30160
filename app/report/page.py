"""The page as a whole: verify first, and explain only what was verified."""

import os

from matchproof.api.common import Data, MarketLike
from matchproof.api.forcing import baseline_totals, force
from matchproof.api.verifying import VerifyResult, load_claim, verify_claim
from matchproof.market.claims import Claim, DivorceClaim, ManipulationClaim, Obstacle
from matchproof.market.errors import InputError
from matchproof.market.formats import certificates
from matchproof.market.formats.files import FilePath, read_bytes, read_text
from matchproof.market.formats.json_text import parse_json
from matchproof.market.formats.saving import write_atomically
from matchproof.market.wording import counted
from matchproof.report import sections
from matchproof.report.frame import framed
from matchproof.report.lies import manipulation_sections

_ENGINES = {
    "z3": "Z3, from the definition of stability, with the direct engine agreeing",
    "direct": "the direct engine, in one pass over the lists",
    "replay": "the verifier's replay of the seasons",
}


def write_report(source: MarketLike, path: FilePath, target: Data | None = None) -> VerifyResult:
    """Write one self-contained HTML page for a certificate's file, or for a market forced optimally."""
    if isinstance(source, str | os.PathLike) and is_certificate_file(source):
        if target is not None:
            raise InputError(f"{source}: a certificate has its own target, so --target does not apply")
        claim = load_claim(source)
    else:
        claim = force(source, target, engine="direct")._claim
    result = verify_claim(claim)
    write_atomically(path, [_page(claim, result)])
    return result


def is_certificate_file(path: FilePath) -> bool:
    # Dropping zero bytes finds the mark in UTF-16 too. A market that merely mentions it is ruled out by parsing.
    if not os.path.isfile(path) or certificates.FORMAT.encode() not in read_bytes(path).replace(b"\0", b""):  # noqa: PTH113
        return False
    text = read_text(path)
    return text.lstrip().startswith("{") and certificates.is_certificate(parse_json(text, path))


def _lying_headline(claim: ManipulationClaim) -> str:
    if isinstance(claim.answer, Obstacle):
        return "No reports reach the target"
    liars = len(claim.answer.liars)
    return f"Reached with {counted(liars, 'liar')}" if liars else "Reached with no lie"


def _page(claim: Claim, result: VerifyResult) -> str:
    if not result.verified:
        headline, sentence = "Rejected", "; ".join(result.problems)
        body = [] if isinstance(claim, ManipulationClaim) else [sections.lists(claim)]
    elif isinstance(claim, ManipulationClaim):
        headline, sentence, body = _lying_headline(claim), result.claim, manipulation_sections(claim)
    elif isinstance(claim, DivorceClaim):
        headline, sentence, body = (
            "Reached by divorces",
            result.claim,
            [sections.seasons_of(claim), sections.lists(claim)],
        )
    else:
        headline, sentence = ("Forced, with the smallest blacklists" if result.minimal else "Forced", result.claim)
        totals = sections.totals(claim, baseline_totals(claim.market, claim.target))
        body = [sections.why(claim), totals, sections.lists(claim), sections.run(claim)]
    text, checker = f"{sentence[0].upper()}{sentence[1:]}.", _ENGINES[result.checked_by]
    return framed(claim.market, result.verified, headline, text, checker, body, "stepper.js")
