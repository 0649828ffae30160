"""A blacklist certificate as a Coq file, in which participants are numbers and every list is spelled out."""

import re
import textwrap
from collections.abc import Iterable, Iterator

from matchproof.market.claims import BlacklistClaim
from matchproof.market.limits import require_within
from matchproof.market.model import NOBODY
from matchproof.market.names import Side

MOST_ON_A_SIDE = 2_000
MOST_ENTRIES = 150_000

_OPENING = """\
(* A matchproof certificate. Its claim is the theorem at the end, whose words Spec.v defines.
   With matchproof's folder proofs/coq built, check it by

     coqc -Q proofs/coq Matchproof FILE.v

   Each side is numbered from 0, and every list is best first. *)

From Matchproof Require Import Results.
Local Open Scope N_scope.
"""


def _require_statable(claim: BlacklistClaim) -> None:
    market, advice = claim.market, "--engine direct checks any size"
    for count, what in (
        (len(market.proposers), "proposers"),
        (len(market.receivers), "receivers"),
        (max(len(claim.groups), len(claim.groups.items)), "groups or members of groups"),
    ):
        require_within(count, MOST_ON_A_SIDE, f"{what} for Coq", advice)
    submitted = len(market.proposers) * len(market.receivers) - claim.profile.total
    entries = len(market.proposer_lists.items) + submitted
    require_within(entries, MOST_ENTRIES, "entries in the full lists for Coq", advice)


def proof_text(claim: BlacklistClaim) -> str:
    """The file that compiles exactly when the certificate is true."""
    return f"""{_data(claim)}
(* The submitted lists make the target the only stable matching, their blacklists total {claim.total},
   and no lists do so with less than {claim.lower_bound}. *)
Theorem claim : certified the_market submitted target {claim.total} {claim.lower_bound}.
Proof. apply (checker_is_sound _ _ _ groups). vm_cast_no_check (eq_refl true). Qed.

Print Assumptions claim.
"""


def diagnosis_text(claim: BlacklistClaim) -> str:
    """A file that prints the answer to each of the checker's tests."""
    arguments = f"the_market submitted target groups {claim.total} {claim.lower_bound}"
    return f"{_data(claim)}\nEval vm_compute in Checker.checks {arguments}.\n"


def harmless(name: object) -> str:
    """The name with nothing that could end a comment, or open a comment or a string."""
    text = str(name)
    escaped = re.sub(r"[^A-Za-z0-9 _.,@-]", lambda found: f"<U+{ord(found[0]):04X}>", text[:60])
    return escaped + "..." * (len(text) > 60)


def _data(claim: BlacklistClaim) -> str:
    _require_statable(claim)
    return "\n".join(_definitions(claim)) + "\n"


def _definitions(claim: BlacklistClaim) -> Iterator[str]:
    market = claim.market
    proposers, receivers = range(len(market.proposers)), range(len(market.receivers))
    yield _OPENING
    yield from _rows("choices", "proposer", market.proposers, market.proposer_lists.tolist())
    yield from _rows("submitted", "receiver", market.receivers, map(claim.profile.list_of, receivers))
    yield _cases("all_choices : N -> list N", (f"choices_{m}" for m in proposers), "[]")
    yield _cases("seats : N -> N", market.capacities.tolist(), "0")
    yield "Definition the_market : market := {|"
    yield _wrapped(f"proposers := {_list(proposers)};")
    yield _wrapped(f"receivers := {_list(receivers)};")
    yield "  capacity := seats;\n  choices := all_choices\n|}.\n"
    yield _cases("submitted : profile", (f"submitted_{w}" for w in receivers), "[]")
    yield _cases("target : matching", ("None" if w == NOBODY else f"Some {w}" for w in claim.target.tolist()), "None")
    yield "Definition groups : list (list N) :="
    yield _wrapped(f"{_list(map(_list, claim.groups.tolist()))}.")


def _rows(prefix: str, role: str, side: Side, rows: Iterable[list[int]]) -> Iterator[str]:
    for number, row in enumerate(rows):
        yield f"Definition {prefix}_{number} : list N := (* {role} {harmless(side[number])} *)"
        yield _wrapped(f"{_list(row)}.")
    yield ""


def _cases(declared: str, values: Iterable[object], otherwise: str) -> str:
    cases = "".join(f"  | {number} => {value}\n" for number, value in enumerate(values))
    return f"Definition {declared} := fun number =>\n  match number with\n{cases}  | _ => {otherwise}\n  end.\n"


def _list(items: Iterable[object]) -> str:
    return f"[{'; '.join(map(str, items))}]"


def _wrapped(text: str) -> str:
    return textwrap.fill(text, 110, initial_indent="  ", subsequent_indent="   ", break_long_words=False)
