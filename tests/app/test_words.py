"""What real people read: no he or she, the files' own nouns, grouped help, and tables in notebooks."""

import ast
import json
import re
from pathlib import Path

import pytest
from oracles import ROOT, SIX, SWAP

import matchproof

PRONOUN = re.compile(r"\b(he|she|him|his|her|hers|himself|herself)\b", re.IGNORECASE)
COMMANDS = [
    "force --target receiver-optimal",
    "manipulate --target receiver-optimal",
    "manipulate --target receiver-optimal --reorder-only",
    "gains",
    "report --gains",
    "solve",
    "solve --optimal-for receivers",
    "divorces --target receiver-optimal",
    "audit --target receiver-optimal --explain a",
    "audit --target receiver-optimal",
    "audit --target proposer-optimal --explain U",
    "report --target receiver-optimal",
    "report --target receiver-optimal --audit",
    "convert --explain",
]


def test_no_text_for_people_has_a_gendered_pronoun():
    found = []
    for path in (path for part in ("app", "market", "construct") for path in (ROOT / part).rglob("*.py")):
        nodes = list(ast.walk(ast.parse(path.read_text("utf-8"))))
        docstrings = {id(node.value) for node in nodes if isinstance(node, ast.Expr)}
        texts = [node.value for node in nodes if isinstance(node, ast.Constant) and id(node) not in docstrings]
        found += [(path.name, text) for text in texts if isinstance(text, str) and PRONOUN.search(text)]
    assert found == []


@pytest.mark.parametrize("command", COMMANDS)
@pytest.mark.parametrize("sides", [("students", "schools"), ("residents", "hospitals")])
def test_the_sides_go_by_the_files_nouns(cli, write, tmp_path, sides, command):
    market = dict(zip(sides, json.loads(Path(SIX).read_text()).values(), strict=True))
    name, *options = command.split()
    text = cli(name, write("m.json", market), *options).out
    if name == "report":
        page = (tmp_path / "report.html").read_text("utf-8")
        text += re.sub(r"<(script|style).*?</\1>|<[^>]*>", " ", page, flags=re.DOTALL)
        assert sides[1][:-1] in text
    assert text
    assert not re.search("proposer|receiver", text)
    assert not PRONOUN.search(text)


def test_json_keys_stay(cli, write):
    assert list(cli("convert", write("m.json", {"students": {"a": ["X"]}, "schools": ["X"]})).json) == [
        "proposers",
        "receivers",
    ]


@pytest.mark.parametrize(
    ("change", "reason"),
    [
        ({}, "b and X would rather have each other, and X has a free seat and may not drop b."),
        ({"coalition": []}, "b and X would rather have each other, and X is outside the coalition."),
        (
            {"coalition": [], "capacities": {}, "receivers": {"X": []}},
            "The target gives a to X, but X does not list a and is outside the coalition.",
        ),
    ],
)
def test_the_reason_for_an_obstacle_is_derived(cli, write, tmp_path, change, reason):
    certificate = json.loads((ROOT / "tests/inputs/faults/no-blocking-pair.json").read_text())
    assert cli("report", write("c.json", certificate | change)).status == 0
    assert reason in (tmp_path / "report.html").read_text("utf-8")


def test_help_groups_the_commands_by_question(cli):
    groups = re.findall(r"^\w.*\?\n((?:  .*\n)+)", cli("--help").out, re.MULTILINE)
    listed = [line.split()[0] for group in groups for line in group.splitlines()]
    assert (len(groups), len(listed), len(set(listed))) == (5, 17, 17)
    assert all(cli(name, "--help").out == cli("help", name).out != "" for name in listed)


def test_a_commands_help_has_its_own_options_first_and_points_to_the_rest(cli):
    text = cli("audit", "--help").out
    assert text.index("  --explain") < text.index("  --json") < text.index("  --receivers")
    assert ("--delimiter" in text, "matchproof help reading" in text) == (False, True)
    assert "--delimiter MARK" in cli("help", "reading").out
    assert cli("help", "nonesuch").status == 2


def test_results_show_as_short_tables_with_names_escaped():
    market = json.loads(json.dumps(SWAP).replace('"a"', '"<b>&"').replace('"b"', '"<i>"'))
    verbs = (matchproof.force, matchproof.check, matchproof.solve, matchproof.audit, matchproof.manipulate)
    pages = [verb(market)._repr_html_() for verb in (*verbs, matchproof.divorces, matchproof.search)]
    assert all(page.startswith("<table") and not re.search("<[bi]>", page) for page in pages)
    assert "&lt;b&gt;&amp;" in pages[2]
    assert len(matchproof.force(matchproof.generate_random(5000, length=3), engine="direct")._repr_html_()) < 2000
