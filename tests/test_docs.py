"""The manual's examples run as printed, and what it points to exists."""

import doctest
import re
import shlex
import shutil
import subprocess
import sys

import pytest
import yaml
from oracles import ROOT

import matchproof

PAGES = [*sorted(ROOT.glob("*.md")), *sorted((ROOT / "docs").glob("*.md")), *sorted((ROOT / "proofs").glob("*.md"))]


def pages_with(marker):
    found = [page for page in PAGES if marker in page.read_text("utf-8")]
    return pytest.mark.parametrize("page", found, ids=lambda page: str(page.relative_to(ROOT)))


@pages_with("```console")
def test_console_examples(page, cli, tmp_path):
    shutil.copytree(ROOT / "examples", tmp_path / "examples")
    blocks = "".join(re.findall(r"```console\n(.*?)```", page.read_text("utf-8"), re.DOTALL))
    for command, expected in re.findall(r"^\$ (.*)\n((?:(?!\$).*\n)*)", blocks, re.MULTILINE):
        program, *arguments = shlex.split(command)
        if program == "python":
            printed = subprocess.run([sys.executable, *arguments], capture_output=True, text=True, check=True).stdout
        else:
            run = cli(*arguments)
            printed = run.err + run.out
        assert printed == expected, command


@pages_with("```pycon")
def test_python_examples(page):
    results = doctest.testfile(str(page), module_relative=False, encoding="utf-8")
    assert results.attempted > 0
    assert results.failed == 0


@pages_with("](")
def test_links_and_paths_exist(page):
    text = page.read_text("utf-8")
    for link, anchor in re.findall(r"\]\(([^)#]*)#?([^)]*)\)", text):
        target = page.parent / link if link else page
        assert target.exists(), link
        if anchor:
            headings = re.findall(r"^#+ (.*)", target.read_text("utf-8"), re.MULTILINE)
            assert anchor in [re.sub(r"[^\w -]", "", heading).lower().replace(" ", "-") for heading in headings]
    for path in re.findall(r"`((?:app|market|construct|verifier|tests|examples)/[\w/.]+)`", text):
        assert (ROOT / path).exists(), path


def test_the_stated_sizes_of_trusted_files_are_near_the_truth():
    stated = re.findall(r"`([\w/]+\.py)` \((\d+)\)", (ROOT / "docs" / "trust.md").read_text("utf-8"))
    assert len(stated) > 20
    for path, lines in stated:
        assert len((ROOT / path).read_text("utf-8").splitlines()) == pytest.approx(int(lines), rel=0.15), path


def test_the_json_form_in_the_manual_is_a_market(write):
    (example,) = re.findall(r"```json\n(.*?)```", (ROOT / "docs" / "formats.md").read_text("utf-8"), re.DOTALL)
    assert matchproof.force(write("market.json", example)).total == 1


@pytest.mark.parametrize("script", ["phase_change.py", "liars_needed.py", "who_gains.py"])
def test_the_plots_are_drawn(tmp_path, script):
    pytest.importorskip("matplotlib")
    subprocess.run([sys.executable, ROOT / "examples" / script, tmp_path / "plot.png", "1"], check=True)
    assert (tmp_path / "plot.png").read_bytes().startswith(b"\x89PNG")


def test_the_citation_is_for_this_version_and_cites_the_paper():
    citation = yaml.safe_load((ROOT / "CITATION.cff").read_text("utf-8"))
    assert citation["version"] == matchproof.__version__
    assert citation["references"][0]["title"] in (ROOT / "README.md").read_text("utf-8")
