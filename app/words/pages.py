"""The prose of the pages. It is plain text, in which *stars* mark a term and {braces} a place to fill."""

from matchproof.market.claims import Claim, DivorceClaim, ManipulationClaim, MatchingClaim, Obstacle
from matchproof.market.model import Market
from matchproof.market.wording import counted
from matchproof.words.common import Facts, provenance, sentence

_CHECKERS = {
    "z3": "Z3, from the definition of stability, with the direct engine agreeing",
    "direct": "the direct engine, in one pass over the lists",
    "replay": "the verifier's replay of the seasons",
    "z3 audit": "the direct engine, with Z3 agreeing over all ways of breaking the ties",
    "z3 search": "the direct engine, and by Z3 alone for one shared lottery",
    "direct audit": "the direct engine",
}
MORE_ROWS = "{count} more rows are not shown."


def prose(market: Market) -> dict[str, str]:
    m, w = market.nouns
    return {
        "why": f"A *suitor* is {m.a} who prefers {w.a} to the target partner, and an arrow runs from that {w} to that "
        "partner. No arrow leaves a *closed group*. If all its members accepted some suitor, they could swap along a "
        f"cycle into a second stable matching, so one must blacklist all its suitors. So must {w.a} with a free seat.",
        "no blacklist": "None is needed.",
        "large graph": "The suitor graph is too large to draw: {receivers} " + w.many + ", {suitors} suitors in all, "
        "and {groups} closed groups.",
        "list key": "Best first. {green} marks the target partners.",
        "long run": "The run is too long to step through: {count} proposals.",
        "no run": "Nobody proposes.",
        "first season": "The first season has no divorce.",
        "divorce": "{receiver} divorces {proposer}",
        "many seasons": "The first {shown} of {count} seasons.",
        "no liar": "Nobody need lie. The true lists already lead to the target.",
        "truthful": "The other {count} " + w.many + " give their true lists.",
        "lie key": "{green} marks the liar's target partners, and {blue} those who are moved or added.",
        "more lies": "{count} more lies are not shown.",
        "would block": "By the true lists, {receiver} and {proposer} would rather have each other, so the target would "
        "not be stable.",
        "unlisted": "The true list of {receiver} leaves out one of its target partners.",
        "cycle": "If {receiver} alone told the truth, "
        f"each {w} on this cycle would keep its favourite suitor, {m.a} who prefers it to the target partner. Each "
        "such suitor is the target partner of the next, so they would never move on to the target.",
        "cut-offs": f"A full {w}'s cut-off is the priority of the last {m} taken. Priority 1 is the best, and tied "
        f"{m.many} share a number. With a free seat there is no cut-off.",
        "lottery cycle": f"An arrow runs from {m.a} who won a tie for a seat to one who lost it. One shared lottery "
        "would have to draw each before the next, all the way round, and no order does.",
        "differences": "These got something other than the published lottery gives.",
        "no scripts": "Looking up a name needs scripts.",
        "private": f"This page holds every {m}'s better choices, so share it only as you would their lists.",
    }


def headline(claim: Claim, result: Facts) -> tuple[str, str]:
    """A certificate's verdict in a few words, and in a sentence."""
    if not result["verified"]:
        return "Rejected", sentence("; ".join(result["problems"]))
    if isinstance(claim, ManipulationClaim) and isinstance(claim.answer, Obstacle):
        title = "No reports reach the target"
    elif isinstance(claim, ManipulationClaim) and not isinstance(claim.answer, Obstacle):
        title = f"Reached with {counted(len(claim.answer.liars), 'liar') if claim.answer.liars else 'no lie'}"
    elif isinstance(claim, MatchingClaim):
        title = "The certificate is verified"
    elif isinstance(claim, DivorceClaim):
        title = "Reached by divorces"
    else:
        title = "Forced, with the smallest blacklists" if result["minimal"] else "Forced"
    return title, sentence(result["claim"])


def footnote(market: Market, checker: str, stored: bool) -> str:
    notes = list(provenance(market))
    caveat = ["The certificate also notes this, which was not checked:"] * bool(stored and notes)
    return " ".join([f"Checked by {_CHECKERS[checker]}.", *caveat, *notes])
