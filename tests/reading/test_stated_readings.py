"""Reading files, the one round of questions, and the layouts that were misread."""

import json
import shlex
import shutil

import pytest
from oracles import ROOT

import matchproof

LAYOUTS = ROOT / "tests" / "inputs" / "layouts"
APPLICATIONS = "student,school,grade,choice,points\nAda,Oak,1,1,0\nAda,Elm,1,2,5\nBen,Oak,1,1,0\nCy,Elm,1,1,7\n"
READING = """
[proposers]
file = "applications.csv"
who = ["student"]
whom = ["school", "grade"]
order = [{ column = "choice", best = "lowest" }]

[receivers]
file = "applications.csv"
who = ["school", "grade"]
whom = ["student"]
order = [
  { column = "points", best = "highest" },
  { file = "lottery.csv", who = ["name"], column = "number", best = "lowest" },
]

[capacities]
file = "seats.csv"
who = ["school", "grade"]
seats = "vacancies"
"""


@pytest.fixture
def files(write):
    write("applications.csv", APPLICATIONS)
    write("lottery.csv", "name,number\nAda,2\nBen,1\nCy,3\n")
    write("seats.csv", "school,grade,vacancies,reserved\nOak,1,1,1\nElm,1,2,0\n")


def case_in(name, tmp_path):
    shutil.copytree(LAYOUTS / name, tmp_path, dirs_exist_ok=True)
    return json.loads((tmp_path / "case.json").read_text("utf-8"))


@pytest.mark.parametrize("name", sorted({path.name for path in LAYOUTS.iterdir()} - {"projects-side-by-side"}))
def test_each_layout_is_right_at_once_or_in_one_round(cli, write, tmp_path, name):
    case = case_in(name, tmp_path)
    run, expected = cli(*case["args"], "--json"), case["expect"]
    if "refuse" in expected:
        assert (run.status, expected["refuse"] in run.json["error"]) == (2, True)
        return
    runs = [run]
    if run.status == 2:
        pasted = shlex.split(run.err.splitlines()[-1])[1:]
        runs = [cli(*pasted), cli(case["args"][0], write("proposed.toml", run.json["proposed"]), "--json")]
        assert any("as accepted" in text for text in runs[0].json["assumed"])
    assert [{key: each.json[key] for key in expected} for each in runs] == [expected] * len(runs)


def test_receivers_side_by_side_are_named_and_can_be_stated(cli, write, tmp_path):
    case = case_in("projects-side-by-side", tmp_path)
    assert "side by side" in cli(*case["args"]).err
    text = '[proposers]\nfile = "students.csv"\nwho = [1]\nchoices = [{ from = 2 }]\n'
    for first in (2, 6):
        text += f'[[receivers]]\nfile = "projects.csv"\nwho = [{first}]\nseats = {first + 1}\n'
        text += f"choices = [{first + 2}, {first + 3}]\n"
    assert cli("solve", write("r.toml", text), "--json").json["matching"] == case["expect"]["matching"]


def test_a_reading_with_a_lottery_from_another_table(cli, write, files, tmp_path):
    path = write("r.toml", READING)
    result = matchproof.solve(path)
    assert result.matching == {"Ada": "Elm 1", "Ben": "Oak 1", "Cy": "Elm 1"}
    assert ["'reserved' asks for something that is not modelled" in text for text in result.assumed] == [True]
    assert "Assumed: seats.csv: the column 'reserved'" in cli("check", "r.toml", "--target", "proposer-optimal").out
    cli("report", "r.toml", "--target", "proposer-optimal", "--audit")
    assert "not modelled" in (tmp_path / "report.html").read_text("utf-8")


@pytest.mark.parametrize(
    ("old", "new", "words"),
    [
        ("seats =", "saets =", "unknown key 'saets'; did you mean 'seats'"),
        ('"vacancies"', '"vacancy"', "did you mean 'vacancies'"),
        ("[proposers]", "version = 2\n[proposers]", "the newest that this release reads is 1"),
        ('"highest"', '"high"', "at 'receivers' > 'order' > item 1 > 'best'"),
        ('whom = ["student"]', "", "needs both 'file' and 'who'"),
        ('whom = ["student"]', 'whom = ["student"]\nchoices = ["student"]', "is no layout"),
        ('whom = ["student"]', 'choices = ["student"]', "for 'choices' has 'across'"),
        ('who = ["student"]', 'who = ["school"]', "two roles"),
        ("[proposers]", "[proposers", "not TOML"),
        ('who = ["name"]', 'who = ["number"]', "has no row"),
        (
            'seats = "vacancies"',
            'seats = "vacancies"\nkeep = [{ column = "school", is = ["Oka"] }]',
            "no row has 'Oka'",
        ),
    ],
)
def test_a_faulty_reading_is_refused(cli, write, files, old, new, words):
    run = cli("solve", write("r.toml", READING.replace(old, new)))
    assert (run.status, words in run.err) == (2, True), run.err


def test_no_output_replaces_a_file_that_a_reading_names(cli, write, files, tmp_path):
    assert cli("solve", write("r.toml", READING), "-o", "applications.csv").status == 2
    assert (tmp_path / "applications.csv").read_text() == APPLICATIONS


def test_a_reading_is_saved_with_its_doubts_and_holds_from_any_folder(cli, tmp_path):
    case = case_in("long-choice-and-score", tmp_path)
    (tmp_path / "elsewhere").mkdir()
    assert cli("convert", *case["args"][1:], "--save-reading", "elsewhere/r.toml").status == 2
    assert "# IN DOUBT" in (tmp_path / "elsewhere" / "r.toml").read_text("utf-8")
    assert matchproof.solve(tmp_path / "elsewhere" / "r.toml").matching == case["expect"]["matching"]


def test_a_code_accepts_only_its_own_answer(write):
    with pytest.raises(matchproof.InputError) as asked:
        matchproof.load(path := write("m.csv", "student,X,Y\na,1,2\nb,2,1\n"))
    assert matchproof.convert(matchproof.load(path, accept=asked.value.accept))["proposers"]["a"] == ["X", "Y"]
    with pytest.raises(matchproof.InputError, match="tied"):
        matchproof.load(write("m.csv", "student,X,Y\na,1,1\nb,2,1\n"), values="ranks", accept=asked.value.accept)


def test_capacities_declare_the_receivers_unless_they_are_partial(cli, write):
    command = ["convert", write("s.csv", "name,choice 1\na,Oak\nb,Birch\n"), "--capacities", write("c.csv", "Oak,2\n")]
    assert "--partial-capacities" in cli(*command).err
    assert cli(*command, "--partial-capacities").json["capacities"] == {"Oak": 2, "Birch": 1}


@pytest.mark.parametrize("headers", ["第二志望,第一志望", "Segunda opción,Primera opción", "2ème vœu,1er vœu"])
def test_ordinals_in_other_languages(cli, write, headers):
    assert cli("convert", write("s.csv", f"name,{headers}\na,X,Y\nb,X,Z\n")).json["proposers"]["a"] == ["Y", "X"]


def test_the_wpi_tables_take_one_round(cli, shared):
    folder = shared / "formats" / "wpi_2018"
    command = ["solve", folder / "student_preference.csv", "--receivers", folder / "project_preference.csv"]
    command += ["--capacities", folder / "project_capacity.csv", "--json"]
    run = cli(*shlex.split(cli(*command).json["command"])[1:])
    assert (run.json["choices"]["1"], run.json["own_choices"]["1"]) == (294, 792)


def test_any_mark_between_declared_names_splits_them(cli, write):
    run = cli("convert", write("s.csv", "id,choices\na,B2_B1\n"), "--capacities", write("c.csv", "B1,1\nB2,1\n"))
    assert run.json["proposers"] == {"a": ["B2", "B1"]}


def test_a_few_words_that_fill_many_columns_are_ratings(cli, write):
    write("s.csv", "name,Mon,Tue,Wed,Thu\na,Busy,Keen,Busy,Busy\nb,Keen,Busy,Busy,Busy\n")
    assert "where the rating 'Keen' stands" in cli("convert", "s.csv").err
    text = '[proposers]\nfile = "s.csv"\nwho = [1]\nacross = [{ from = 2 }]\nblanks = ["Busy"]\n'
    run = cli("convert", write("r.toml", text + 'order = [{ best = ["Keen"] }]\n'))
    assert run.json["proposers"] == {"a": ["Tue"], "b": ["Mon"]}


def test_convert_takes_the_codes_that_solve_offers(cli, write):
    code = cli("solve", write("s.csv", "name,choice 1,score\na,X,1\nb,X,2\n"), "--json").json["accept"]
    assert cli("convert", "s.csv", "--accept", code).json["receivers"] == {"X": ["b", "a"]}


def test_a_table_of_priorities_never_replaces_the_receivers_own_lists(cli, write):
    files = write("s.csv", "a,X\nb,X\n"), "--receivers", write("r.csv", "school,student,rank\nX,a,1\nX,b,2\n")
    run = cli("solve", *files, "--priorities", write("l.csv", "name,lottery\na,2\nb,1\n"))
    assert (run.status, "lists of their own" in run.err) == (2, True)


def test_seats_that_match_numbered_names_by_chance_stay_seats(write):
    lists, seats = write("p.txt", "s1 2 1 3\ns2 1\n"), write("c.csv", "gova,vigu,kobo\n1,2,blau\n2,3,rot\n3,1,rot\n")
    market = matchproof.load(lists, capacities=seats)
    assert dict(zip(market.receivers.names, market.capacities.tolist(), strict=True)) == {"1": 2, "2": 3, "3": 1}


def test_a_row_counter_before_the_names_of_a_grid_is_asked_about(write):
    grid = write("p.csv", "boku,vomi,A,B\n1,s1,9.5,5.5\n2,s2,7.5,6.5\n")
    with pytest.raises(matchproof.InputError, match="'boku' stands before the names"):
        matchproof.load(grid, values="scores", rows="proposers")


def test_numbered_names_over_fractions_are_a_header(write):
    grid = write("p.csv", "kiba,1,2\ns1,4.5,9.5\ns2,8.5,7.5\n")
    market = matchproof.load(grid, values="scores", rows="proposers")
    assert (list(market.proposers.names), set(market.receivers.names)) == (["s1", "s2"], {"1", "2"})


@pytest.mark.parametrize("file", ["seats.csv", "lottery.csv"])
@pytest.mark.parametrize("word", ["COMMA", "", "\n"])
def test_a_reading_with_no_possible_delimiter_is_refused(files, cli, write, file, word):
    between = ", " if file == "lottery.csv" else "\n"
    text = READING.replace(f'"{file}"', f'"{file}"{between}delimiter = {json.dumps(word)}')
    run = cli("convert", write("bad.toml", text), "--json")
    assert (run.status, "'delimiter' takes one character" in run.json["error"]) == (2, True)


def test_a_reading_in_a_code_page_is_refused_with_advice_that_works(files, cli, tmp_path):
    path = tmp_path / "legacy.toml"
    path.write_text(READING + "# é", "cp1252")
    assert "save it as UTF-8" in cli("convert", path, "--json").json["error"]
    path.write_text(READING + "# é", "utf-8")
    assert cli("convert", path).status == 0


@pytest.mark.parametrize("end", ["\n", "\r\n", "\r"])
def test_a_markdown_table_has_any_line_ends(cli, tmp_path, end):
    lines = [
        "```",
        "| student | choice 1 | choice 2 |",
        "|---|---|---|",
        "| Zoe | Oak | Elm |",
        "| Ben | Elm | |",
        "```",
    ]
    (tmp_path / "t.md").write_bytes(end.join(lines).encode())
    assert cli("convert", tmp_path / "t.md").json["proposers"] == {"Zoe": ["Oak", "Elm"], "Ben": ["Elm"]}


def test_ranks_on_which_all_agree_are_not_passed_over_for_another_column(cli, write):
    rows = "A,X,1,2023\nA,Y,3,2024\nB,X,1,2022\nB,Y,3,2025\n"
    market = cli("convert", write("year.csv", "student,school,rank,year\n" + rows)).json
    assert market["proposers"] == {"A": ["X", "Y"], "B": ["X", "Y"]}
    asked = cli("convert", write("score.csv", "student,school,rank,score\n" + rows), "--json")
    assert (asked.status, "several columns could hold" in asked.json["error"]) == (2, True)


def test_the_advice_for_priorities_in_many_words_leads_to_the_market(cli, write):
    classes = ["other", "sibling", "staff", "near", "far", "care", "faith", "music"]
    write("a.csv", "student,school,rank,class\n" + "".join(f"s{k},X,1,{word}\n" for k, word in enumerate(classes)))
    run = cli("convert", "a.csv", "--priorities", "class", "--best-grade", "lowest", "--save-reading", "r.toml")
    assert (run.status, '"sibling", "staff"] with the words in order' in run.err) == (2, True)
    saved, best = write("unused", "").with_name("r.toml"), ["sibling", classes[2:7], "other"]
    saved.write_text(
        saved.read_text().replace('"class", best = "lowest"', f'"class", best = {best}, unacceptable = ["music"]')
    )
    assert "'s2' and 's3' are tied" in cli("convert", saved).err
    assert cli("convert", saved, "--break-ties", "order").json["receivers"] == {"X": [f"s{k}" for k in "1234560"]}
