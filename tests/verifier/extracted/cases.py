"""Small true certificates, and for each check of the extracted checker a change that it must refuse."""

from specimens import HEAD

GONE = object()


def changed(document, **changes):
    return {key: value for key, value in {**document, **changes}.items() if value is not GONE}


# Each proposer has his second choice, and each receiver her first.
SWAP = {
    **HEAD,
    "proposers": {"a": ["Y", "X"], "b": ["X", "Y"]},
    "receivers": {"X": ["a", "b"], "Y": ["b", "a"]},
    "matching": {"a": "X", "b": "Y"},
}
SWAPPED = {"a": "Y", "b": "X"}
FORCED = changed(
    SWAP,
    kind="blacklists",
    lists={},
    others="acceptable",
    blacklists={"X": ["b"]},
    groups=[["X", "Y"]],
    total=1,
    lower_bound=1,
    method="optimal",
)
SPELLED_OUT = changed(FORCED, others="blacklisted", blacklists={}, lists={"X": ["a"], "Y": ["b", "a"]})
DIVORCED = changed(
    SWAP,
    kind="divorces",
    lists={},
    others="acceptable",
    blacklists={},
    strategies={"X": {"seasons": [1]}},
    priority=[],
    divorces=1,
)
AT_ONCE = changed(DIVORCED, at_once=True, strategies={"X": {"nights": [1]}, "Y": {"partners": ["a"]}}, divorces=2)
QUESTION = changed(SWAP, kind="manipulation", least="liars", reorder_only=False)
PRICED = {"price": 6, "receivers": ["X", "Y"]}
LIED = changed(QUESTION, possible=True, liars=["X"], dropped=1, unique=True, lists={"X": ["a"]}, sets=[PRICED])
TRUTHFUL = changed(LIED, matching=SWAPPED, liars=[], dropped=0, unique=False, lists={}, sets=[])
STUCK = changed(QUESTION, possible=False, reorder_only=True, stuck=["X", "Y"])
BLOCKED = changed(QUESTION, possible=False, coalition=["X"], matching={"a": "X"}, stuck=["Y"], blocking_pair=["b", "Y"])

STRICT = changed(SWAP, kind="matching", claims={"stable": True, "best_for": "receivers"})
RIVAL = changed(STRICT, claims={"stable": True, "unique": False}, witnesses={"unique": {"matching": SWAPPED}})
TIED = changed(STRICT, receivers={"X": [["a", "b"]], "Y": [["a", "b"]]}, claims={"stable": True})


def audited(base, key, value, witness=GONE, **changes):
    witnesses = GONE if witness is GONE else {key: witness}
    return changed(base, claims={"stable": True, key: value}, witnesses=witnesses, **changes)


NUMBERS = {"a": "-0.5", "b": "0.25"}
UNREACHABLE = audited(TIED, "reachable", False, {"group": ["X", "Y"]})
REACHED = audited(TIED, "reachable", True, {}, matching=SWAPPED)
# Both want X most, so the lottery decides.
CONTESTED = changed(TIED, proposers={"a": ["X", "Y"], "b": ["X", "Y"]})
DRAWN = audited(CONTESTED, "published_lottery", True, {}, lottery=NUMBERS)
MISDRAWN = audited(CONTESTED, "published_lottery", False, lottery={"a": {"X": "10", "Y": "1"}, "b": "9.99"})
ORDERED = audited(CONTESTED, "one_lottery", True, {"order": ["a", "b"]})
# Only separate lotteries give this.
SEPARATE = changed(
    TIED,
    proposers={"a": ["X", "Y", "Z"], "b": ["X", "Y", "Z"], "c": ["Y", "X", "Z"]},
    receivers={w: [["a", "b", "c"]] for w in "XYZ"},
    matching={"a": "Z", "b": "Y", "c": "X"},
)
CIRCLED = audited(SEPARATE, "one_lottery", False, {"cycle": ["b", "c"]})

TRUE = {
    "blacklists total 1, and no lists do so with less than 1": (FORCED, SPELLED_OUT),
    "total 1, and no lists do so with less than 0": (changed(FORCED, groups=[], lower_bound=0),),
    "the run ends in the target after 1 divorce": (DIVORCED,),
    "after 2 divorces, where divorces come at once": (AT_ONCE,),
    "with 1 liar and 1 dropped proposer; no reports do so with fewer liars": (LIED,),
    "fewer dropped, or as many": (changed(LIED, least="dropped", sets=[changed(PRICED, price=4)]),),
    "the target is not the only stable matching under them": (TRUTHFUL,),
    "where any receiver may reorder, no reports": (STUCK,),
    "where a coalition of 1 may lie, no reports": (BLOCKED,),
    "is stable; it is the best stable matching for the receivers": (STRICT,),
    "with ties broken as stated, the matching is not stable": (
        changed(TIED, strict={}, matching={"a": "Y"}, claims={"stable": False}),
    ),
    "the matching is not stable": (changed(TIED, matching={"a": "X", "b": "X"}, claims={"stable": False}),),
    "it is not the only stable matching": (RIVAL,),
    "no tie-breaking gives it": (UNREACHABLE,),
    "some tie-breaking gives it": (REACHED, changed(ORDERED, claims={**ORDERED["claims"], "reachable": True})),
    "the published lottery can give it": (DRAWN, changed(DRAWN, lottery={"a": "1.0", "b": "01"})),
    "the published lottery cannot give it": (MISDRAWN,),
    "some one lottery": (ORDERED,),
    "no one lottery": (CIRCLED, changed(UNREACHABLE, claims={**UNREACHABLE["claims"], "one_lottery": False})),
}

FALSE = [
    ("the blacklists total 1, not 0", changed(FORCED, total=0)),
    ("the blacklists total 1, not 2", changed(SPELLED_OUT, total=2)),
    ("a lower bound of 1, not 2", changed(FORCED, lower_bound=2)),
    ("not disjoint, closed", changed(FORCED, groups=[["X"], ["Y"]], lower_bound=2)),
    ("not disjoint, closed", changed(FORCED, groups=[["X", "Y"], ["Y", "X"]], lower_bound=2)),
    ("not disjoint, closed", changed(FORCED, capacities={"X": 2}, lower_bound=2)),
    ("not the only stable", changed(FORCED, blacklists={}, total=0)),
    ("not the only stable", changed(FORCED, blacklists={}, total=0, matching=SWAPPED, groups=[], lower_bound=0)),
    ("not stable", changed(FORCED, lists={"Y": ["a"]})),
    ("not stable", changed(FORCED, blacklists={"X": ["a"]})),
    ("not stable", changed(FORCED, proposers={"a": ["Y"], "b": ["X", "Y"]})),
    ("have blacklists", changed(DIVORCED, blacklists={"X": ["b"]}, strategies={}, divorces=0)),
    ("does not end in the target", changed(DIVORCED, matching=SWAPPED)),
    ("has 1 divorce, not 0", changed(DIVORCED, divorces=0)),
    ("has 2 divorces, not 1", changed(AT_ONCE, divorces=1)),
    ("does not end in the target", changed(LIED, lists={}, liars=[], dropped=0, sets=[])),
    ("is not the only", changed(TRUTHFUL, unique=True)),
    ("is the only", changed(LIED, unique=False)),
    ("the liars are not", changed(LIED, liars=["Y"])),
    ("the liars are not", changed(LIED, liars=["X", "Y"])),
    ("outside the coalition", changed(LIED, coalition=["Y"])),
    ("drop 1 proposer, not 0", changed(LIED, dropped=0)),
    ("only reordering", changed(LIED, reorder_only=True)),
    ("named by two sets", changed(LIED, sets=[changed(PRICED, price=0), PRICED])),
    ("must come before", changed(LIED, sets=[changed(PRICED, within=0)])),
    ("must come before", changed(LIED, sets=[changed(PRICED, within=1)])),
    ("a set is empty", changed(LIED, sets=[changed(PRICED, receivers=[])])),
    ("less than their prices", changed(LIED, sets=[changed(PRICED, receivers=["X"])])),
    ("add up to 5, and the reports cost 6", changed(LIED, sets=[changed(PRICED, price=5)])),
    ("can be left", changed(STUCK, reorder_only=False)),
    ("can be left", changed(STUCK, stuck=["X"])),
    ("does not block", changed(STUCK, blocking_pair=["b", "X"])),
    ("does not block", changed(BLOCKED, blocking_pair=["b", "X"])),
    ("does not block", changed(BLOCKED, proposers={"a": ["X", "Y"], "b": ["Y"]}, blocking_pair=["a", "Y"])),
    ("is stable", changed(TIED, claims={"stable": False})),
    ("is not stable", changed(TIED, matching={"a": "X"})),
    ("is not stable", changed(TIED, strict={})),
    ("more than break ties", changed(STRICT, strict={"proposers": {"a": ["X", "Y"]}})),
    ("more than break ties", changed(TIED, strict={"receivers": {"Y": ["b"]}})),
    ("need them broken", changed(TIED, matching=SWAPPED, claims={"stable": True, "best_for": "proposers"})),
    ("for the proposers", changed(STRICT, claims={"stable": True, "best_for": "proposers"})),
    ("for the receivers", changed(STRICT, matching=SWAPPED)),
    ("not the only", changed(STRICT, claims={"stable": True, "unique": True})),
    ("no other stable", changed(RIVAL, witnesses=GONE)),
    ("no other stable", changed(RIVAL, matching=SWAPPED)),
    ("no other stable", changed(RIVAL, witnesses={"unique": {"matching": {"a": "X", "b": "X"}}})),
    ("no tie-breaking is shown", changed(REACHED, witnesses=GONE)),
    ("no tie-breaking is shown", audited(TIED, "reachable", True, {"receivers": {"Y": ["b", "a"]}})),
    ("no tie-breaking is shown", audited(TIED, "reachable", True, {"proposers": {"a": ["X", "Y"]}})),
    ("not shown that no tie", changed(UNREACHABLE, witnesses=GONE)),
    ("not shown that no tie", changed(UNREACHABLE, witnesses={"reachable": {"group": ["X"]}})),
    ("not shown that no tie", changed(UNREACHABLE, matching=SWAPPED)),
    ("has no number", changed(DRAWN, lottery={"a": "1"})),
    ("is not shown to give", changed(DRAWN, lottery={"a": "0." + "0" * 39 + "1", "b": "-0"})),
    ("is not shown to give", audited(MISDRAWN, "published_lottery", True, {"receivers": {"X": ["a", "b"]}})),
    ("is not shown to give", changed(DRAWN, witnesses=GONE)),
    ("lottery cannot give", changed(MISDRAWN, lottery=NUMBERS)),
    ("lottery cannot give", changed(MISDRAWN, witnesses={"published_lottery": {"group": ["X"]}})),
    ("no one lottery is shown", audited(CONTESTED, "one_lottery", True, {"order": ["b", "a"]})),
    ("no one lottery is shown", audited(CONTESTED, "one_lottery", True, {"order": ["a"]})),
    ("not shown that no one", changed(CIRCLED, witnesses=GONE)),
    ("not shown that no one", audited(SEPARATE, "one_lottery", False, {"cycle": ["b", "c", "a"]})),
    ("not shown that no one", changed(CIRCLED, receivers={**SEPARATE["receivers"], "X": ["c", ["a", "b"]]})),
]

MALFORMED = [
    ("an object is needed", []),
    ("at 'format'", changed(FORCED, format="matchproof-evidence")),
    ("at 'version'", changed(FORCED, version=2)),
    ("at 'version'", changed(FORCED, version=True)),
    ("at 'kind'", changed(FORCED, kind="other")),
    ("the key 'total' is missing", changed(FORCED, total=GONE)),
    ("unknown key 'stuck'", changed(LIED, stuck=["X"])),
    ("at 'total'", changed(FORCED, total=-1)),
    ("'1.0' is not a whole number", changed(FORCED, total=1.0)),
    ("at 'capacities' > 'X'", changed(FORCED, capacities={"X": 2**63})),
    ("at 'capacities'", changed(FORCED, capacities=None)),
    ("at 'priorities' > 'column'", changed(FORCED, priorities={"rule": "grades", "seed": 1, "column": None})),
    ("at 'lists' > 'X' > item 2: 'A' is not a proposer", changed(FORCED, lists={"X": ["a", "A"]})),
    ("'x\\u000averified' is not a receiver", changed(FORCED, blacklists={"x\nverified": []})),
    ("at 'matching' > 'a': 'b' is not a receiver", changed(FORCED, matching={"a": "b"})),
    ("at 'proposers' > 'a' > item 1", changed(FORCED, proposers={"a": [["X", "Y"]], "b": []})),
    ("a list of 2 or more", changed(TIED, proposers={"a": [["X"]], "b": []})),
    ("at 'proposers': a name is blank", changed(FORCED, proposers={**SWAP["proposers"], "\u2003": []})),
    ("at 'receivers': a name is blank", changed(FORCED, receivers=["X", "Y", ""])),
    ("'X' is given twice", changed(FORCED, receivers=["X", "Y", "X"])),
    ("at 'proposers' > 'a': the list names someone twice", changed(FORCED, proposers={"a": ["X", "X"], "b": []})),
    ("at 'receivers' > 'X': the list", changed(TIED, receivers={"X": ["a", ["a", "b"]], "Y": []})),
    ("at 'lists' > 'X': the list", changed(FORCED, lists={"X": ["a", "a"]})),
    ("at 'lists' > 'X': the list", changed(LIED, lists={"X": ["a", "a"]})),
    ("at 'blacklists' > 'X': the list", changed(FORCED, blacklists={"X": ["b", "b"]}, total=2)),
    ("an empty list is needed", changed(SPELLED_OUT, blacklists={"X": ["b"]})),
    ("'X' is over-full", changed(FORCED, capacities={"X": 0})),
    ("'X' is over-full", changed(STUCK, capacities={"X": 0})),
    ("a group is empty", changed(FORCED, groups=[[]])),
    ("the list is empty", changed(STUCK, stuck=[])),
    ("a list of 1 or more", audited(TIED, "reachable", False, {"group": []})),
    ("a group names someone twice", changed(FORCED, groups=[["X", "Y", "X"]])),
    ("every capacity", changed(DIVORCED, capacities={"X": 2})),
    ("unknown key 'seasons'", changed(DIVORCED, at_once=True)),
    ("'priority' names someone twice", changed(DIVORCED, priority=["X", "X"])),
    ("at 'strategies' > 'X': the list", changed(DIVORCED, strategies={"X": {"partners": ["b", "b"]}})),
    ("'a' does not list that partner", changed(STUCK, proposers={"a": [], "b": ["Y"]})),
    ("'coalition' names someone twice", changed(LIED, coalition=["X", "X"])),
    ("'liars' names someone twice", changed(LIED, liars=["X", "X"])),
    ("'stuck' names someone twice", changed(STUCK, stuck=["X", "Y", "X"])),
    ("a set names someone twice", changed(LIED, sets=[changed(PRICED, receivers=["X", "Y", "X"])])),
    ("'Y' is not a proposer", changed(BLOCKED, blocking_pair=["Y", "b"])),
    ("'b' is not a receiver", changed(BLOCKED, blocking_pair=["b", "b"])),
    ("the key 'lottery' is missing", changed(DRAWN, lottery=GONE)),
    ("a decimal number", changed(DRAWN, lottery={"a": "1e3"})),
    ("a decimal number", changed(DRAWN, lottery={"a": "1" * 41})),
    ("a decimal number", changed(DRAWN, lottery={"a": "1\n"})),
    ("unknown key 'reachable'", changed(TIED, witnesses={"reachable": {}})),
    ("unknown key 'group'", changed(REACHED, witnesses=UNREACHABLE["witnesses"])),
    ("no witness", changed(RIVAL, claims={"stable": True, "unique": True})),
    ("at 'strict': a list names", changed(TIED, strict={"proposers": {"a": ["X", "X"]}})),
    ("at 'reachable': a list names", audited(TIED, "reachable", True, {"receivers": {"X": ["a", "a"]}})),
    ("at 'reachable': a list names", audited(TIED, "reachable", False, {"group": ["X", "Y", "X"]})),
    ("at 'one_lottery': a list names", audited(CONTESTED, "one_lottery", True, {"order": ["a", "a"]})),
    ("at 'one_lottery': a list names", audited(SEPARATE, "one_lottery", False, {"cycle": ["b", "c", "b", "c"]})),
]

# What to replace in the bytes of FORCED, with what, and the words of the refusal.
MISSPELLED = [
    (b'"total": 1', b'"total": 0, "total": 1', "the key 'total' is given twice"),
    (b'"total": 1', b'"total": 1, "tot\\u0061l": 0', "the key 'total' is given twice"),
    (b'{"X": ["b"]}', '{"😀": [], "\\ud83d\\uDE00": []}'.encode(), "is given twice"),
    (b'"total": 1', b'"total": 01', "'01' is not a whole number"),
    (b'"total": 1', b'"total": +1', "is not a whole number"),
    (b'"total": 1', b'"total": NaN', "is not a whole number"),
    (b'"total": 1', b'"total": 1 1', "a comma"),
    (b'"total": 1', b'\n\n"total" 1', "line 3: not JSON: a colon"),
    (b'"total": 1', b'"total":\f1', "is not a whole number"),
    (b'"total": 1', b'"total": ' + b"1" * 1_000_000, "too many digits"),
    (b'"total": 1', b'"total": ' + b"[" * 1_000_000, "nested deeper"),
    (b'"total": 1', b'"total": ' + b'{"a":' * 100_000, "nested deeper"),
    (b'["b"]', b'["b",]', "a value is needed"),
    (b'["b"]', b'["b"}', "the closing bracket"),
    (b'"optimal"}', b'"optimal",}', "a key in quotes"),
    (b'"optimal"}', b'"optimal"}{}', "more follows"),
    (b'"optimal"}', b'"optimal"} 1', "ends too soon"),
    (b'"optimal"}', b'"optimal"', "ends too soon"),
    (b'{"format"', b'\xef\xbb{"format"', "not UTF-8"),
    (b'{"format"', b'\xef\xbb\xbf\xef\xbb\xbf{"format"', "is not a whole number"),
    *(
        (b"optimal", bad + b"optimal", "a control character, a bad escape or bytes that are not UTF-8")
        for bad in (
            b"\t",
            b"\\x",
            b"\\u12",
            b"\x80",
            b"\xc0\xaf",
            b"\xe0\x9f\xbf",
            b"\xed\xa0\x80",
            b"\xf4\x90\x80\x80",
        )
    ),
]
