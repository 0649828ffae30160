import ast
import doctest
import graphlib
import importlib
import os
import pkgutil
import re
import shutil
import subprocess
import sys
import tomllib

import pytest
from oracles import ROOT

import matchproof

_INERT = ("importlib.resources", "importlib.util.find_spec", "importlib.metadata")
GROUND = ("market", "construct", "verifier")
BELOW_THE_VERBS = {*GROUND, "reading", "words"}
MAY_IMPORT = {
    "market": {"market"},
    "construct": {"market", "construct"},
    "verifier": {"market", "verifier"},
    "app/reading": {"market", "reading"},
    "app/words": {"market", "words"},
    "app/report": {*BELOW_THE_VERBS, "report"},
    "app/theorems": {*BELOW_THE_VERBS, "theorems", "__version__"},
    "app/trials": {*BELOW_THE_VERBS, "theorems", "trials"},
    "app/api": {*BELOW_THE_VERBS, "report", "theorems", "trials", "api"},
}


def sources_in(folder):
    return {path: path.read_text("utf-8") for path in (ROOT / folder).rglob("*.py")}


def parts_imported(source):
    """The parts of matchproof that the source imports, at any depth. A relative import counts as unknown."""
    names = []
    for node in ast.walk(ast.parse(source)):
        if isinstance(node, ast.Import):
            names += [alias.name for alias in node.names if alias.name != "matchproof" or alias.asname]
        elif isinstance(node, ast.Attribute) and ast.unparse(node.value) == "matchproof":
            names.append(f"matchproof.{node.attr}")
        elif isinstance(node, ast.ImportFrom):
            names += ["matchproof.?" if node.level else f"{node.module}.{alias.name}" for alias in node.names]
    dynamic = {"?" for name in names if name.startswith("importlib") and not name.startswith(_INERT)}
    return {f"{name}.".split(".")[1] for name in names if name.split(".")[0] == "matchproof"} | dynamic


@pytest.mark.parametrize("folder", MAY_IMPORT)
def test_the_import_rule(folder):
    breaches = {path: parts_imported(text) - MAY_IMPORT[folder] for path, text in sources_in(folder).items()}
    assert breaches
    assert {path: parts for path, parts in breaches.items() if parts} == {}


def test_every_room_has_a_rule():
    rooms = {f"app/{path.parent.name}" for path in (ROOT / "app").glob("*/__init__.py")}
    assert rooms - MAY_IMPORT.keys() == {"app/cli"}


def modules_imported(text):
    for node in ast.walk(ast.parse(text)):
        if isinstance(node, ast.ImportFrom):
            yield from (node.module, *(f"{node.module}.{alias.name}" for alias in node.names))
        elif isinstance(node, ast.Import):
            yield from (alias.name for alias in node.names)


def test_no_modules_import_each_other_even_late():
    def name_of(path):
        return ".".join(("matchproof", *path.relative_to(ROOT).with_suffix("").parts)).replace(".app.", ".")

    texts = {name_of(path): text for part in ("app", *GROUND) for path, text in sources_in(part).items()}
    graph = {name: set(modules_imported(text)) & texts.keys() - {name} for name, text in texts.items()}
    assert "matchproof.api.verifying" in graph["matchproof.api.replaying"]  # This one is imported late.
    graphlib.TopologicalSorter(graph).prepare()


def test_the_ground_floor_is_small():
    assert sum(len(text.splitlines()) for text in sources_in("market").values()) < 2000


def sentences_in(text):
    """Texts that end as a sentence does, apart from docstrings."""
    tree = ast.parse(text)
    docstrings = {id(node.value) for node in ast.walk(tree) if isinstance(node, ast.Expr)}
    texts = [node.value for node in ast.walk(tree) if isinstance(node, ast.Constant) and id(node) not in docstrings]
    return [text for text in texts if isinstance(text, str) and re.search(r"\w \w+\.(</p>)?$", text)]


def test_sentences_are_made_in_one_room():
    assert sentences_in((ROOT / "app/words/audits.py").read_text("utf-8"))
    found = {
        path.name
        for room in ("api", "cli", "report")
        for path, text in sources_in(f"app/{room}").items()
        if sentences_in(text)
    }
    assert found == {"parser.py", "help.py", "generate.py"}  # These describe the options.


@pytest.mark.parametrize("command", ["verify", "replay"])
def test_checking_a_certificate_loads_no_kind_reader(tmp_path, command):
    certificate = shutil.copy(ROOT / "tests/stored/at_39a6411/liars.cert.json", tmp_path)
    arguments = [sys.executable, "-m", "matchproof", command, tmp_path if command == "replay" else certificate]
    environment = {**os.environ, "PYTHONVERBOSE": "1"}  # A child process inherits it.
    run = subprocess.run(arguments, capture_output=True, text=True, check=True, cwd=tmp_path, env=environment)
    assert "import 'matchproof.market.formats.schemas'" in run.stderr
    assert "import 'matchproof.reading" not in run.stderr


@pytest.mark.parametrize(
    "source",
    [
        "def f():\n import matchproof.construct.paper",
        "from matchproof import construct",
        "from ..construct import paper",
        "import matchproof\nmatchproof.force",
        "import matchproof as m",
        "from importlib import import_module",
    ],
)
def test_the_import_rule_notices_a_breach(source):
    assert parts_imported(source) - MAY_IMPORT["verifier"]


def test_the_search_does_not_import_closed_groups_or_pointers():
    for path in (ROOT / "verifier" / "search").glob("*.py"):
        imports = [
            ast.unparse(node) for node in ast.walk(ast.parse(path.read_text())) if isinstance(node, ast.ImportFrom)
        ]
        assert not [line for line in imports if "groups" in line or "direct" in line]


@pytest.mark.parametrize("arguments", [["--help"], ["force", "--help"], ["--version"]])
def test_help_imports_nothing_heavy(arguments):
    command = [sys.executable, "-X", "importtime", "-m", "matchproof", *arguments]
    run = subprocess.run(command, capture_output=True, text=True, check=True)
    loaded = {line.split("|")[-1].strip().split(".")[0] for line in run.stderr.splitlines()}
    assert "argparse" in loaded
    assert not loaded & {"z3", "scipy", "matplotlib", "numpy"}


def test_every_public_name_resolves():
    assert [getattr(matchproof, name).__name__ for name in matchproof.__all__] == matchproof.__all__


def test_the_docstrings_examples_run():
    found = [module.name for module in pkgutil.walk_packages(matchproof.__path__, "matchproof.")]
    for part in GROUND:  # An editable install keeps these outside the package's folder.
        package = importlib.import_module(f"matchproof.{part}")
        found += [module.name for module in pkgutil.walk_packages(package.__path__, f"{package.__name__}.")]
    results = [doctest.testmod(importlib.import_module(name)) for name in {"matchproof", *found}]
    assert sum(result.attempted for result in results) > 15
    assert sum(result.failed for result in results) == 0


def test_every_subpackage_is_listed_for_the_wheel():
    listed = tomllib.loads((ROOT / "pyproject.toml").read_text("utf-8"))["tool"]["setuptools"]["packages"]
    folders = {path.parent for part in ("app", *GROUND) for path in (ROOT / part).rglob("*.py")}
    found = {".".join(("matchproof", *folder.relative_to(ROOT).parts)).replace(".app", "", 1) for folder in folders}
    found |= {f"matchproof.verifier.{part}.sources" for part in ("coq", "extracted")}  # Coq, with no Python.
    assert sorted(listed) == sorted(found), "list each subpackage under [tool.setuptools] in pyproject.toml"


def test_every_top_level_part_is_linked_for_editors():
    parts = {path.name for path in (ROOT / "app").iterdir() if path.suffix == ".py" or (path / "__init__.py").exists()}
    linked = {path.name for path in (ROOT / ".imports" / "matchproof").iterdir()}
    assert linked == parts | set(GROUND), "link each new part of app/ from .imports/matchproof"
