"""The steps of proofs/optimum.md as first-order lemmas about one-to-one markets of any size.

Each side is an uninterpreted sort with an extra member, `noM` or `noW`, who stands for being unmatched; to
be acceptable is to be preferred to that member. `(P m w v)` says that m prefers w to v, and `(R w m k)`
that w prefers m to k. Hypotheses named "finite: ..." are facts about finite sets, assumed and not proved.
"""

from dataclasses import dataclass


@dataclass(frozen=True)
class Lemma:
    name: str
    says: str
    declarations: str
    hypotheses: dict[str, str]
    conclusion: str
    key_hypothesis: str  # Without it there is a finite countermodel.
    interesting: str  # What a finite model must show besides the hypotheses, so that it is not a trivial one.


def _order(name: str, owner: str, item: str) -> str:
    return f"""(and
  (forall ((o {owner}) (x {item})) (not ({name} o x x)))
  (forall ((o {owner}) (x {item}) (y {item})) (or (= x y) ({name} o x y) ({name} o y x)))
  (forall ((o {owner}) (x {item}) (y {item}) (z {item})) (=> (and ({name} o x y) ({name} o y z)) ({name} o x z))))"""


def _matching(wife: str, husband: str) -> str:
    return f"""(and (= ({wife} noM) noW) (= ({husband} noW) noM)
  (forall ((m M)) (or (= ({wife} m) noW) (= ({husband} ({wife} m)) m)))
  (forall ((w W)) (or (= ({husband} w) noM) (= ({wife} ({husband} w)) w))))"""


def _stable(wife: str, husband: str, ranks: str = "R") -> str:
    return f"""(and
  (forall ((m M)) (not (P m noW ({wife} m))))
  (forall ((w W)) (not ({ranks} w noM ({husband} w))))
  (forall ((m M) (w W)) (or (= m noM) (= w noW) (not (P m w ({wife} m))) (not ({ranks} w m ({husband} w))))))"""


def _on_top(ranks: str) -> str:
    return f"(forall ((w W) (m M)) (or (= (husband w) noM) (= m (husband w)) ({ranks} w (husband w) m)))"


PRELUDE = """(declare-fun P (M W W) Bool)
(declare-fun R (W M M) Bool)
(declare-fun wife (M) W)
(declare-fun husband (W) M)"""

_ORDERS = {"proposers' lists are orders": _order("P", "M", "W"), "receivers' lists are orders": _order("R", "W", "M")}
_TARGET = {"the target is a matching": _matching("wife", "husband"), "the target is stable": _stable("wife", "husband")}
_RIVAL = "(declare-fun wife2 (M) W)\n(declare-fun husband2 (W) M)"
_SUITORS = """(declare-fun favourite (W) M)
(define-fun acceptable_suitor ((m M) (w W)) Bool
  (and (distinct m noM) (distinct w noW) (P m w (wife m)) (R w m noM)))"""
_MUTUAL = "(define-fun mutual ((m M) (w W)) Bool (and (distinct m noM) (distinct w noW) (P m w noW) (R w m noM)))"
_CLAUSES = {
    "a or B": "(or (a m w) (B m w))",
    "b or A": "(or (b m w) (A m w))",
    "not A or a or not b": "(or (not (A m w)) (a m w) (not (b m w)))",
    "not B or b or not a": "(or (not (B m w)) (b m w) (not (a m w)))",
    "his ladder": "(and (=> (a m w) (A m w)) (= (a m w) (exists ((v W)) (and (mutual m v) (P m v w) (A m v)))))",
    "her ladder": "(and (=> (b m w) (B m w)) (= (b m w) (exists ((k M)) (and (mutual k w) (R w k m) (B k w)))))",
}
_FOR_MUTUAL_PAIRS = {name: f"(forall ((m M) (w W)) (=> (mutual m w) {clause}))" for name, clause in _CLAUSES.items()}
_SOMEONE_SETTLES = "(exists ((m M) (w W)) (and (mutual m w) (P m w (wife m))))"

LEMMAS = (
    Lemma(
        "top-is-free",
        "Move each receiver's target partner to the top of her list. The target stays stable, and any matching "
        "that is stable now was stable before.",
        f"{_RIVAL}\n(declare-fun R2 (W M M) Bool)",
        {
            **_ORDERS,
            **_TARGET,
            "the new lists are asymmetric": "(forall ((w W) (m M) (k M)) (not (and (R2 w m k) (R2 w k m))))",
            "the new lists have the target on top": _on_top("R2"),
            "the new lists change nothing else": "(forall ((w W) (m M) (k M)) (=> (or (= (husband w) noM) "
            "(and (distinct m (husband w)) (distinct k (husband w)))) (= (R2 w m k) (R w m k))))",
            "the rival is a matching": _matching("wife2", "husband2"),
            "the rival is stable under the new lists": _stable("wife2", "husband2", "R2"),
        },
        f"(and {_stable('wife', 'husband', 'R2')}\n {_stable('wife2', 'husband2')})",
        "the new lists have the target on top",
        f"(and {_order('R2', 'W', 'M')}\n"
        " (exists ((w W) (m M)) (and (distinct w noW) (R w m (husband w)) (distinct (wife2 m) (wife m)))))",
    ),
    Lemma(
        "acyclic-implies-unique",
        "If a stable target is on top of every list and the pointers have no cycle, no other matching is stable.",
        f"""{_RIVAL}\n{_SUITORS}
(declare-fun shallower (W W) Bool)
(declare-const least W)
(define-fun differs ((w W)) Bool (distinct (husband2 w) (husband w)))""",
        {
            **_ORDERS,
            **_TARGET,
            "the target is on top": _on_top("R"),
            "the rival is a matching": _matching("wife2", "husband2"),
            "the rival is stable": _stable("wife2", "husband2"),
            "pointers lead to smaller depth": "(forall ((w W)) (=> (acceptable_suitor (favourite w) w) "
            "(shallower (wife (favourite w)) w)))",
            "finite: a nonempty set of suitors has a best member": "(forall ((m M) (w W)) (=> (acceptable_suitor m w) "
            "(and (acceptable_suitor (favourite w) w) (not (R w m (favourite w))))))",
            "finite: a nonempty set of receivers has a member of least depth": "(forall ((w W)) (=> (differs w) "
            "(and (differs least) (not (shallower w least)))))",
            "finite: a matching with more proposers has more receivers (pigeonhole)": """(=>
  (and (forall ((m M)) (=> (= (wife2 m) noW) (= (wife m) noW)))
       (forall ((w W)) (=> (= (husband w) noM) (= (husband2 w) noM))))
  (and (forall ((m M)) (=> (= (wife m) noW) (= (wife2 m) noW)))
       (forall ((w W)) (=> (= (husband2 w) noM) (= (husband w) noM)))))""",
        },
        "(forall ((w W)) (not (differs w)))",
        "pointers lead to smaller depth",
        "(exists ((m M) (w W)) (and (acceptable_suitor m w) (distinct (wife m) noW)))",
    ),
    Lemma(
        "cycle-gives-another",
        "Giving each receiver on a cycle of pointers her favourite acceptable suitor yields another stable matching.",
        f"""{_SUITORS}
(declare-fun on_cycle (W) Bool)
(declare-fun previous (W) W)
(declare-const start W)
(define-fun husband2 ((w W)) M (ite (on_cycle w) (favourite w) (husband w)))
(define-fun wife2 ((m M)) W (ite (on_cycle (wife m)) (previous (wife m)) (wife m)))""",
        {
            **_ORDERS,
            **_TARGET,
            "the cycle is not empty": "(on_cycle start)",
            "pointers permute the cycle": """(forall ((w W)) (=> (on_cycle w) (and (acceptable_suitor (favourite w) w)
  (on_cycle (wife (favourite w))) (= (previous (wife (favourite w))) w)
  (on_cycle (previous w)) (= (wife (favourite (previous w))) w))))""",
            "each points by her favourite": "(forall ((m M) (w W)) (=> (and (on_cycle w) (acceptable_suitor m w)) "
            "(not (R w m (favourite w)))))",
        },
        f"(and (distinct (husband2 start) (husband start))\n {_matching('wife2', 'husband2')}\n "
        f"{_stable('wife2', 'husband2')})",
        "each points by her favourite",
        "(exists ((m M)) (and (distinct m noM) (= (wife m) noW)))",
    ),
    Lemma(
        "stable-satisfies-thresholds",
        "The thresholds of a stable matching satisfy every clause.",
        f"""{_MUTUAL}
(define-fun A ((m M) (w W)) Bool (not (P m w (wife m))))
(define-fun a ((m M) (w W)) Bool (P m (wife m) w))
(define-fun B ((m M) (w W)) Bool (not (R w m (husband w))))
(define-fun b ((m M) (w W)) Bool (R w (husband w) m))""",
        {**_ORDERS, **_TARGET},
        "(and " + "\n ".join(_FOR_MUTUAL_PAIRS.values()) + ")",
        "the target is stable",
        _SOMEONE_SETTLES,
    ),
    Lemma(
        "thresholds-imply-stable",
        "In any model of the clauses, giving everyone the first partner whose threshold is true is a stable matching.",
        _MUTUAL + "".join(f"\n(declare-fun {name} (M W) Bool)" for name in "AaBb"),
        {
            **_ORDERS,
            **_FOR_MUTUAL_PAIRS,
            "finite: his true thresholds, if any, have a first": """(and
  (forall ((m M)) (or (= (wife m) noW) (and (mutual m (wife m)) (A m (wife m)))))
  (forall ((m M) (w W)) (=> (and (mutual m w) (A m w)) (not (P m w (wife m))))))""",
            "finite: her true thresholds, if any, have a first": """(and
  (forall ((w W)) (or (= (husband w) noM) (and (mutual (husband w) w) (B (husband w) w))))
  (forall ((m M) (w W)) (=> (and (mutual m w) (B m w)) (not (R w m (husband w))))))""",
        },
        f"(and {_matching('wife', 'husband')}\n {_stable('wife', 'husband')})",
        "a or B",
        _SOMEONE_SETTLES,
    ),
)
