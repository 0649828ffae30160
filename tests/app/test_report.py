import json
import os
import shutil

import pytest
from oracles import SIX

import matchproof

HOSTILE = ["<img src=x onerror=alert(1)>", '</script><script>alert("2")</script>', "</title></svg><b>&amp;", "\"'><i>"]


@pytest.fixture(scope="module")
def browser():
    executable = os.environ.get("MATCHPROOF_BROWSER") or next(
        filter(None, map(shutil.which, ("chromium", "chromium-browser", "google-chrome"))), None
    )
    if not executable:
        pytest.skip("no Chromium on PATH; set MATCHPROOF_BROWSER to one")
    with pytest.importorskip("playwright.sync_api").sync_playwright() as playwright:
        quiet = ["--disable-background-networking", "--disable-component-update", "--disable-quic", "--disable-sync"]
        yield playwright.chromium.launch(executable_path=executable, args=quiet)


@pytest.fixture
def visit(browser, tmp_path):
    """Write a report and open it. Any alert, script error or further request fails the test."""
    page, trouble = browser.new_page(), []
    page.on("dialog", lambda dialog: (trouble.append(dialog.message), dialog.dismiss()))
    page.on("pageerror", trouble.append)
    page.on("console", lambda message: trouble.append(message.text))
    page.on("request", lambda request: request.url.endswith("report.html") or trouble.append(request.url))

    def show(source, target=None):
        if isinstance(source, matchproof.AuditResult):
            source.save_report(tmp_path / "report.html")
        else:
            matchproof.write_report(source, tmp_path / "report.html", target)
        page.goto((tmp_path / "report.html").as_uri())
        return page

    yield show
    page.close()
    assert trouble == []


def test_the_page_explains_and_steps_through_the_run(visit):
    page = visit(SIX, "receiver-optimal")
    assert page.inner_text("h1") == "Forced, with the smallest blacklists"
    assert "Z3" in page.inner_text("#verdict")
    assert page.locator("svg .caption").all_text_contents() == ["closed group: needs 2", "closed group: needs 1"]
    assert page.locator(".edge.refused").count() == 3
    assert page.locator("#lists tbody tr").first.locator("td").all_inner_texts() == [
        "U",
        "a d c b e f",
        "a d e f",
        "b c",
    ]
    assert page.locator("#totals td:last-child").all_inner_texts() == [" 3", " 3", " 30", " 30"]
    assert page.inner_text(".step:visible h3").startswith("Night 1 of")
    while page.is_enabled("#next"):
        page.click("#next")
    assert page.locator(".step:visible td:last-child .partner").all_inner_texts() == list("abcdef")
    page.click("#previous")
    assert page.locator(".step:visible .partner").count() == 5


def test_markup_in_names_stays_text(visit, tmp_path):
    a, b, x, y = HOSTILE
    market = {"proposers": {a: [y, x], b: [x, y]}, "receivers": {x: [a, b], y: [b, a]}, "matching": {a: x, b: y}}
    matchproof.divorces(market).save(tmp_path / "divorces.json")
    matchproof.force(market).save(tmp_path / "cert.json")
    spoilt = {**json.loads((tmp_path / "cert.json").read_text()), "groups": [[x]]}
    (tmp_path / "spoilt.json").write_text(json.dumps(spoilt))
    for source, headline in (("cert", "Forced"), ("divorces", "Reached"), ("spoilt", "Rejected")):
        page = visit(tmp_path / f"{source}.json")
        assert page.inner_text("h1").startswith(headline)
        assert set(page.locator("#lists td .name").all_text_contents()) == set(HOSTILE)
        assert page.locator("img, script").count() == 1
    assert x in page.inner_text("#verdict")


def test_a_large_market_gets_a_summary(cli, tmp_path):
    cli("generate", "random", "--size", 3000, "--length", 5, "-o", "large.json")
    assert cli("report", "large.json").status == 0
    page = (tmp_path / "report.html").read_text("utf-8")
    assert "too large to draw" in page
    assert "<svg" not in page
    assert len(page) < 200_000


def test_a_false_certificate_gets_a_page_that_says_so(cli, write, tmp_path):
    cli("force", SIX, "--target", "receiver-optimal", "-o", "cert.json")
    assert (
        cli("report", write("bad.json", {**json.loads((tmp_path / "cert.json").read_text()), "total": 1})).status == 1
    )
    assert "Forced" not in (tmp_path / "report.html").read_text("utf-8")


def test_the_page_of_a_manipulation(visit, tmp_path):
    a, b, x, y = HOSTILE
    market = {"proposers": {a: [y, x], b: [x, y]}, "receivers": {x: [a, b], y: [b, a]}, "matching": {a: x, b: y}}
    matchproof.manipulate(market).save(tmp_path / "yes.json")
    page = visit(tmp_path / "yes.json")
    assert page.inner_text("h1") == "Reached with 1 liar"
    assert page.locator("#liars td").all_text_contents() == [x, f"{x} drops {b}", "better off"]
    assert page.locator(".cycle td").all_text_contents() == [x, b, y, y, a, x]
    assert (page.locator(".cycle .edge").count(), page.locator("img, script").count()) == (2, 1)
    matchproof.manipulate(market, reorder_only=True).save(tmp_path / "no.json")
    page = visit(tmp_path / "no.json")
    assert (page.inner_text("h1"), page.locator("#why .name").all_text_contents()) == (
        "No reports reach the target",
        [x, y],
    )


def test_the_page_of_an_audit_looks_up_what_explain_says(visit):
    a, b, x, y = HOSTILE
    market = {"proposers": {a: [x, y], b: [x], "{name}": [y, x]}, "receivers": {x: [[a, b], "{name}"], y: [a]}}
    result = matchproof.audit(market, {a: y, b: x})
    page = visit(result)
    assert page.inner_text("h1") == "Deferred acceptance could have produced this matching"
    assert page.locator("#choices td").all_inner_texts()[::2] == ["choice 1", "choice 2", "unmatched"]
    assert page.locator("#cutoffs tbody tr").first.locator("td").all_text_contents() == [x, "1 of 1", "1", "2"]
    for name in (a, b, "{name}", x):
        page.fill("#who", name)
        assert page.locator("#told p").all_text_contents() == result.explain(name)
    page.fill("#who", "stranger")
    assert (page.inner_text("#told"), page.locator("img").count()) == ("Nobody has that name.", 0)
    assert "not stable" in visit(matchproof.audit(market, {a: y})).inner_text("header.no h1")
