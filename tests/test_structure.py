import ast
import doctest
import importlib
import pkgutil
import subprocess
import sys
import tomllib

import pytest
from oracles import ROOT

import matchproof

MAY_IMPORT = {"market": {"market"}, "construct": {"market", "construct"}, "verifier": {"market", "verifier"}}


def parts_imported(source):
    """The parts of matchproof that the source imports, at any depth. A relative import counts as unknown."""
    names = []
    for node in ast.walk(ast.parse(source)):
        if isinstance(node, ast.Import):
            names += [alias.name for alias in node.names]
        elif isinstance(node, ast.ImportFrom):
            names += ["matchproof.?" if node.level else f"{node.module}.{alias.name}" for alias in node.names]
    dynamic = {"?" for name in names if name.startswith("importlib")}
    return {f"{name}.".split(".")[1] for name in names if name.split(".")[0] == "matchproof"} | dynamic


@pytest.mark.parametrize("folder", MAY_IMPORT)
def test_the_import_rule(folder):
    imported = set().union(*(parts_imported(path.read_text("utf-8")) for path in (ROOT / folder).rglob("*.py")))
    assert imported == MAY_IMPORT[folder]


@pytest.mark.parametrize(
    "source",
    [
        "def f():\n import matchproof.construct.paper",
        "from matchproof import construct",
        "from ..construct import paper",
        "import matchproof",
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
    for part in MAY_IMPORT:  # An editable install keeps these outside the package's folder.
        package = importlib.import_module(f"matchproof.{part}")
        found += [module.name for module in pkgutil.walk_packages(package.__path__, f"{package.__name__}.")]
    results = [doctest.testmod(importlib.import_module(name)) for name in {"matchproof", *found}]
    assert sum(result.attempted for result in results) > 15
    assert sum(result.failed for result in results) == 0


def test_every_subpackage_is_listed_for_the_wheel():
    listed = tomllib.loads((ROOT / "pyproject.toml").read_text("utf-8"))["tool"]["setuptools"]["packages"]
    folders = {path.parent for part in ("app", *MAY_IMPORT) for path in (ROOT / part).rglob("*.py")}
    found = {".".join(("matchproof", *folder.relative_to(ROOT).parts)).replace(".app", "", 1) for folder in folders}
    found.add("matchproof.verifier.coq.sources")  # The Coq theory, which holds no Python.
    assert sorted(listed) == sorted(found), "list each subpackage under [tool.setuptools] in pyproject.toml"


def test_every_top_level_part_is_linked_for_editors():
    parts = {path.name for path in (ROOT / "app").iterdir() if path.suffix == ".py" or (path / "__init__.py").exists()}
    linked = {path.name for path in (ROOT / ".imports" / "matchproof").iterdir()}
    assert linked == parts | set(MAY_IMPORT), "link each new part of app/ from .imports/matchproof"
