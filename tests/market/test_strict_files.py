"""Our own files are read exactly by their schemas. `jsonschema` is the second opinion."""

import copy
import json
from functools import cache
from importlib.resources import files

import jsonschema
import pytest
import referencing.jsonschema
from hypothesis import given, settings
from hypothesis import strategies as st
from oracles import ROOT, SIX

import matchproof
from matchproof.market.formats import schemas
from matchproof.market.formats.certificates import certificate_document, read_certificate
from matchproof.verifier.evidence.manifest import manifest_document, read_manifest
from matchproof.verifier.evidence.statements import CheckStatement

FAULTS, STORED = ROOT / "tests" / "inputs" / "faults", ROOT / "tests" / "stored"
NAMES = [f"{name}.schema.json" for name in ("certificate", "evidence", "sweep", "market")]
REGISTRY = referencing.Registry().with_resources(
    (name, referencing.Resource.from_contents(json.loads((files("matchproof.market") / name).read_text())))
    for name in NAMES
)
# The one stated difference: 2.0 is not a whole number.
Validator = jsonschema.validators.extend(
    jsonschema.Draft202012Validator,
    type_checker=jsonschema.Draft202012Validator.TYPE_CHECKER.redefine("integer", lambda _, value: type(value) is int),
)


@cache
def true_files():
    """Each with the schema that it is written to."""
    found = [
        ("certificate.schema.json", json.loads(path.read_text("utf-8")))
        for path in sorted(STORED.glob("*/*.cert.json"))
    ]
    found.append(("certificate.schema.json", json.loads((STORED / "divorces_v1.json").read_text("utf-8"))))
    market = matchproof.load(SIX, target="receiver-optimal")
    other = matchproof.load(SIX, target="proposer-optimal").matching
    found.append(("evidence.schema.json", manifest_document(CheckStatement(market, market.matching, True, other))))
    found.append(("evidence.schema.json", json.loads(min((ROOT / "proofs" / "tight").rglob("claim.json")).read_text())))
    header, *records = map(json.loads, (STORED / "at_39a6411" / "sweep_v2.jsonl").read_text().splitlines())
    longest = max(records, key=lambda record: len(record))
    return [*found, ("sweep.schema.json", header), ("sweep.schema.json#/$defs/record", longest)]


def places(value):
    if isinstance(value, dict | list):
        for key in list(value) if isinstance(value, dict) else range(len(value)):
            yield value, key
            yield from places(value[key])


def mutated(document, rng):
    """One to three changes, made of the document's own keys and values and of some that no file has."""
    document = copy.deepcopy(document)
    for _ in range(rng.choice([1, 1, 1, 2, 3])):
        found = list(places(document))
        holder, key = rng.choice(rng.choice([found, [(document, key) for key in document] or found]))
        source, source_key = rng.choice(found)
        odd = [None, True, False, -1, 0, 1, 2, 1.0, 2**63, "", " ", "never", [], {}, [holder[key]], {"a": holder[key]}]
        value = copy.deepcopy(rng.choice([rng.choice(odd), source[source_key]]))
        change = rng.choice(["replace", "replace", "remove", "add"])
        if change == "replace":
            holder[key] = value
        elif change == "remove":
            del holder[key]
        elif isinstance(holder, list):
            holder.append(value)
        else:
            holder[rng.choice([str(source_key), "man_sided", "at_once", "nights", "stuck", "students", " "])] = value
    return document


def fits(document, reference):
    # A root that names its dialect would switch the validator back to the standard one.
    return Validator({"$ref": reference}, registry=BARE).is_valid(document)


BARE = referencing.Registry().with_resources(
    (
        name,
        referencing.jsonschema.DRAFT202012.create_resource(
            {k: v for k, v in REGISTRY.contents(name).items() if k != "$schema"}
        ),
    )
    for name in NAMES
)


@pytest.mark.parametrize("name", NAMES)
def test_each_schema_is_one(name):
    assert jsonschema.Draft202012Validator.check_schema(REGISTRY.contents(name)) is None


def test_what_was_written_fits():
    assert [reference for reference, document in true_files() if not fits(document, reference)] == []


@settings(max_examples=1500)
@given(st.randoms(use_true_random=True))
def test_the_form_is_judged_as_jsonschema_judges_it(rng):
    reference, document = rng.choice(true_files())
    document = mutated(document, rng)
    try:
        schemas.require_form(document, reference, "file")
    except matchproof.InputError:
        assert not fits(document, reference)
    else:
        assert fits(document, reference)


@settings(max_examples=1500)
@given(st.randoms(use_true_random=True))
def test_what_is_read_is_what_the_file_says(rng):
    reference, document = rng.choice([pair for pair in true_files() if "sweep" not in pair[0]])
    document, evidence = mutated(document, rng), reference.startswith("evidence")
    try:
        claim = (read_manifest if evidence else read_certificate)(document, "file")
    except matchproof.InputError as error:
        # All that a schema cannot say: who is declared, and that the target fits the seats.
        beyond = ("is not a proposer", "is not a receiver", "is blank", "over-full", "'rivals': each needs")
        assert str(error).startswith("file")
        assert not fits(document, reference) or any(cause in str(error) for cause in beyond)
        return
    assert fits(document, reference)
    again = manifest_document(claim)["market"] if evidence else certificate_document(claim)
    stated = document["market"] if evidence else document
    assert (again["proposers"], again["receivers"]) == (stated["proposers"], stated["receivers"])
    assert again["matching"] == {**dict.fromkeys(stated["proposers"]), **stated["matching"]}
    seats = dict.fromkeys(stated["receivers"], 1)
    assert seats | again.get("capacities", {}) == seats | stated.get("capacities", {})


@pytest.mark.parametrize(
    ("name", "place"),
    [("hidden-target", "'man_sided'"), ("hidden-target-lies", "'man_sided'"), ("flipped-target", "'1'")],
)
@pytest.mark.parametrize("command", ["verify c.json", "verify c.json --engine coq", "report c.json", "replay ."])
def test_a_target_cannot_be_hidden(cli, write, name, place, command):
    write("c.json", (FAULTS / f"{name}.json").read_bytes())
    run = cli(*command.split())
    assert (run.status, run.out) == (2, "")
    assert f"c.json, at 'matching' > {place}: text or null is needed" in run.err


def test_nor_can_a_market_hide_one(cli, write):
    hidden = json.loads((FAULTS / "hidden-target.json").read_text())
    market = {"proposers": hidden["proposers"], "receivers": hidden["receivers"], "matching": hidden["matching"]}
    assert cli("check", write("m.json", market)).status == 2


@pytest.mark.parametrize(
    ("old", "new", "words"),
    [
        (b'"total": 3', b'"total": 3.0000000000000000001', "a whole number is needed"),
        (b'"total": 3', b'"total": NaN', "not JSON"),
        (b'"optimal"', b'"\xe9"', "not UTF-8"),
        (b'"a": "U"', b'"a": " U"', "' U' is not a receiver"),
        (b'"a": "U"', b'"a": ""', "blank"),
        (b'"a": "U"', b'"a": "U", "\\u0061": "V"', "given twice"),
    ],
)
def test_nothing_is_forgiven(cli, write, old, new, words):
    text = (STORED / "blacklists_v1.json").read_bytes()
    assert old in text
    run = cli("verify", write("c.json", text.replace(old, new)))
    assert (run.status, words in run.err) == (2, True), run.err


def test_a_keyword_that_would_not_be_enforced_is_refused():
    with pytest.raises(NotImplementedError, match="oneOf"):
        schemas._linked({"items": {"oneOf": []}}, "some.schema.json")
