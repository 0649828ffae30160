import json

import pytest

import matchproof

SMALL = [
    "gusfield_irving_4",
    "gusfield_irving_hr_11x5",
    "hakank_9",
    "irving_leather_gusfield_8",
    "knuth_4",
    "matching_issue_109",
    "matching_issue_165",
    "oyama_4x3_unique",
    "rosetta_10",
    "roth_sotomayor_2_9",
]
REAL = ["wpi_2017", "wpi_2018", "wpi_2019"]


@pytest.fixture
def expected(shared):
    return json.loads((shared / "expected.json").read_text())


def pairs(matching):
    return {m: w for m, w in matching.items() if w is not None}


def test_no_market_is_left_out(expected):
    assert set(expected) == {*SMALL, *REAL}


@pytest.mark.parametrize("name", SMALL + REAL)
def test_every_known_answer(shared, expected, name):
    market, known = matchproof.load(shared / "markets" / f"{name}.json"), expected[name]
    for side in ("proposer", "receiver"):
        assert pairs(matchproof.solve(market, optimal_for=f"{side}s").matching) == pairs(known[f"{side}_optimal"])
        assert matchproof.check(market, known[f"{side}_optimal"], engine="direct").unique == known["unique"]
    if name in (*SMALL, "wpi_2017"):  # Z3 takes long on a real market, so one stands for the three.
        assert matchproof.check(market, "proposer-optimal", engine="z3").unique == known["unique"]
    result = matchproof.force(market, "receiver-optimal", engine="direct")
    assert (result.total, result.minimal) == (known["least_total_to_force_receiver_optimal"], True)
    if name in SMALL:
        assert len(matchproof.solve(market, all=True).matchings) == known["stable_matchings"]
        assert matchproof.search(market, "receiver-optimal", level="definition").minimum == result.total


def test_the_main_job_on_the_real_market(cli, shared):
    run = cli(
        "force", shared / "markets" / "wpi_2018.json", "--target", "receiver-optimal", "-o", "cert.json", "--json"
    )
    assert (run.status, run.json["verified"], run.json["total"]) == (0, True, 0)
    assert cli("verify", "cert.json", "--engine", "direct", "--json").json["verified"] is True


def test_gusfield_and_irvings_six_blocking_pairs(shared):
    target = {"p1": "r1", "p2": "r2", "p3": "r4", "p4": "r3"}
    assert len(matchproof.check(shared / "markets" / "gusfield_irving_4.json", target).blocking_pairs) == 6


def test_the_wpi_score_matrices_are_the_wpi_market(cli, shared):
    folder = shared / "formats" / "wpi_2018"
    command = ["convert", folder / "student_preference.csv", "--receivers", folder / "project_preference.csv"]
    command += ["--capacities", folder / "project_capacity.csv"]
    assert "--values" in cli(*command).err
    assert "--break-ties" in cli(*command, "--values", "scores").err
    read = cli(*command, "--values", "scores", "--break-ties", "order").json
    known = json.loads((shared / "markets" / "wpi_2018.json").read_text())
    assert {f"s{m}": [f"c{w}" for w in row] for m, row in read["proposers"].items()} == known["proposers"]
    assert {f"c{w}": [f"s{m}" for m in row] for w, row in read["receivers"].items()} == known["receivers"]
    assert {f"c{w}": seats for w, seats in read["capacities"].items()} == known["capacities"]


def test_the_matching_packages_files(cli, shared):
    folder = shared / "formats" / "matching_pkg"
    assert len(pairs(matchproof.solve(folder / "issue_159.json").matching)) == 37
    assert matchproof.check(folder / "issue_159.json", "proposer-optimal").unique
    command = ["convert", folder / "students.csv", "--capacities", folder / "projects.csv"]
    assert "--ignore-column 'rank'" in cli(*command).err
    assert "--repeats keep-first" in cli(*command, "--ignore-column", "rank").err
    read = cli(*command, "--ignore-column", "rank", "--repeats", "keep-first").json
    assert (read["proposers"]["190001"][:6], read["capacities"]["A1"]) == (["Q0", "P1", "P0", "M1", "N0", "T2"], 3)


def test_algmatchs_files(cli, shared):
    hospitals = cli("convert", shared / "formats" / "algmatch" / "hr1.txt").json
    assert (hospitals["capacities"], hospitals["receivers"]["1"]) == ({"1": 2, "2": 1}, ["3", "2", "1"])
    marriage = cli("convert", shared / "formats" / "algmatch" / "sm1.txt").json
    assert ("capacities" in marriage, marriage["receivers"]["1"]) == (False, ["2", "1", "4", "3"])


@pytest.mark.parametrize(
    ("name", "sides"),
    [("00009-00000001.soc", (146, 9)), ("00009-00000002.soc", (153, 7)), ("00038-00000001.soi", (35, 61))],
)
def test_preflib_files(shared, name, sides):
    market = matchproof.load(shared / "formats" / "preflib" / name)
    assert (len(market.proposers), len(market.receivers)) == sides


@pytest.mark.parametrize(("name", "liars"), [("wpi_2017", 0), ("wpi_2018", 1), ("wpi_2019", 0)])
def test_the_liars_that_the_real_markets_need(shared, name, liars):
    result = matchproof.manipulate(shared / "markets" / f"{name}.json", "receiver-optimal")
    assert (len(result.liars), result.dropped) == (liars, 0)


def test_the_wpi_files_are_audited_with_their_ties(cli, shared, write):
    folder = shared / "formats" / "wpi_2018"
    files = [folder / "student_preference.csv", "--receivers", folder / "project_preference.csv"]
    files += ["--capacities", folder / "project_capacity.csv", "--values", "scores"]
    drawn = cli("solve", *files, "--break-ties", "multiple", "--seed", 3, "-o", "result.csv", "--json").json["matching"]
    run = cli("audit", *files, "--target", "result.csv", "--lists", "strict.json", "--engine", "direct", "--json")
    assert (run.status, cli("solve", "strict.json", "--json").json["matching"]) == (0, drawn)
    run = cli("audit", *files, "--target", write("t.json", {**drawn, "1": drawn["2"], "2": drawn["1"]}), "--json")
    assert (run.status, bool({"1", "2"} & {student for student, _ in run.json["blocking_pairs"]})) == (1, True)
