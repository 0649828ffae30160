"""Names that another file writes differently, and numbers that stand in unusual places."""

import re

import pytest

LISTS = {"Ann": ["Oak", "Elm"], "Bob": ["Elm", "Ash"], "Cy": ["Ash", "Oak"]}
STUDENTS = "student,choice 1,choice 2\nAnn,Oak,Elm\nBob,Elm,Ash\nCy,Ash,Oak\n"
SEATS = "school,seats\nOak,2\nElm,1\nAsh,4\n"
WIDE = "student,school 1,priority 1,school 2,priority 2,lottery\nAnn,Oak,2,Elm,1,14\nBob,Oak,1,Elm,2,3\nCy,Elm,1,,,9\n"
BESIDE = """[proposers]
file = "s.csv"
who = [1]
choices = [2, 4]
[receivers]
order = [{ file = "s.csv", who = [1], choices = [2, 4], across = [3, 5], best = "highest" }]
"""


def rows(header, lists=LISTS, name="{}"):
    return "\n".join([header, *(",".join([who, *map(name.format, row)]) for who, row in lists.items())])


@pytest.mark.parametrize("name", ["Project {}", "{}: a long title", "12 - {}"])
def test_choices_that_hold_the_declared_names(answering, name):
    assert answering(rows("student,first,second", name=name), capacities=SEATS, doubts=1).json["proposers"] == LISTS


def test_two_words_that_hold_one_name_get_no_command(cli, write):
    students = write("s.csv", "student,choice 1\nAnn,Oak North\nBob,Oak South\nCy,Elm West\n")
    assert cli("convert", students, "--capacities", write("c.csv", SEATS), "--json").json["command"] is None


def test_results_that_go_by_other_columns_of_the_sides_tables(answering):
    students = "id,name,choice 1,choice 2\n70501,Ann,Maps,Bees\n70502,Bob,Bees,Maps\n"
    projects = "code,title,pick 1,pick 2\nP1,Maps,70502,70501\nP2,Bees,70501,70502\n"
    run = answering(students, receivers=projects, target="student,project\nAnn,P2\nBob,P1\n")
    assert list(run.json["matching"].values()) == ["Bees", "Maps"]
    assert "sorts the rows" not in run.err


def test_a_number_that_means_a_proposer_in_one_column_stays_a_receiver_in_the_other(answering):
    market = answering("student,choice 1\nStudent-1,2\nStudent-2,1\n", target="Student,Assigned\n1,2\n2,1\n").json
    assert market["matching"] == {"Student-1": "2", "Student-2": "1"}


@pytest.mark.parametrize("receivers", [{}, {"receivers": None}])
def test_a_priority_beside_each_choice(cli, write, receivers):
    files = [write("s.csv", WIDE), "--capacities", write("c.csv", SEATS), *["--receivers", "s.csv"] * bool(receivers)]
    assert cli("convert", *files, "--save-reading", "r.toml").status == 2
    for market in (["r.toml"], [*files, "--accept", cli("solve", *files, "--json").json["accept"]]):
        run = cli("convert", *market)
        assert run.json["receivers"] == {"Oak": ["Bob", "Ann"], "Elm": ["Cy", "Ann", "Bob"], "Ash": []}
        assert "left out" not in run.err


@pytest.mark.parametrize(
    ("old", "new", "words"),
    [
        ("across = [3, 5]", "across = [3]", "'choices' has 2 columns, and 'across' has 1"),
        (", across = [3, 5]", ", column = 3", "go together"),
        ("choices = [2, 4], across = [3, 5]", "choices = [2], across = [3]", "no row has 'Ann at Elm'"),
        ("Cy,Elm,1", "Cy,Elm,", "line 4, the column 'priority 1': the number is missing"),
    ],
)
def test_priorities_beside_the_choices_that_do_not_fit(cli, write, old, new, words):
    write("s.csv", WIDE)
    assert cli("convert", write("r.toml", BESIDE), "--break-ties", "order").json["receivers"]["Elm"][0] == "Bob"
    write("s.csv", WIDE.replace(old, new))
    run = cli("convert", write("r.toml", BESIDE.replace(old, new)), "--break-ties", "order")
    assert (run.status, words in run.err) == (2, True), run.err


@pytest.mark.parametrize("names", [("Oak:2", "Elm:13"), ("Oak (max. 2)", "Elm (13 seats)"), ("2xOak", "13xElm")])
def test_seats_that_stand_in_the_names(answering, names):
    students = "student,choice 1,choice 2\nAnn,{0},{1}\nBob,{1},{0}\n".format(*names)
    assert answering(students, doubts=1).json["capacities"] == dict(zip(names, (2, 13), strict=True))
    assert "capacities" not in answering(students, "only part").json


@pytest.mark.parametrize("names", [("Mon 9:30", "Tue 10:15"), ("Lab (1)", "Lab (2)"), ("Oak:2", "Elm")])
def test_numbers_that_belong_to_the_names_raise_no_doubt(answering, names):
    answering("student,choice 1,choice 2\nAnn,{0},{1}\nBob,{1},{0}\n".format(*names), doubts=0)


def test_a_stated_reading_needs_seats_in_every_name(cli, write):
    write("s.csv", "student,wish\nAnn,Oak:2\nBob,Elm\n")
    run = cli("convert", write("r.toml", 'seats_in_names = true\n[proposers]\nfile="s.csv"\nwho=[1]\nchoices=[2]'))
    assert (run.status, "'Elm' has no number of seats" in run.err) == (2, True)


@pytest.mark.parametrize(
    "table",
    [
        "student,choice 1,choice 2,,project,seats\nAnn,Oak,Elm,,Oak,2\nBob,Elm,Oak,,Elm,3\nCy,Oak,Elm,,,\n",
        "name,seats,choices\nAnn,,Oak;Elm\nBob,,Elm;Oak\nCy,,Oak;Elm\nOak,2,Bob;Ann;Cy\nElm,3,Ann;Bob\n",
    ],
)
def test_seats_in_some_rows_of_the_proposers_table(answering, table):
    market = answering(table).json
    assert (list(market["proposers"]), market["capacities"]) == (["Ann", "Bob", "Cy"], {"Oak": 2, "Elm": 3})


@pytest.mark.parametrize("word", ["-1", "unbegrenzt"])
def test_a_word_among_the_seats_may_mean_no_limit(cli, write, word):
    command = "convert", write("s.csv", STUDENTS), "--capacities", write("c.csv", SEATS.replace("4", word)), "--json"
    asked = cli(*command).json
    endless, slip = (candidate["accept"] for candidate in asked["doubts"][0]["candidates"])
    assert (asked["command"], cli(*command, "--accept", slip).status) == (None, 2)
    assert cli(*command, "--accept", endless).json["capacities"]["Ash"] >= len(LISTS)


def test_other_counts_beside_the_seats_stand_with_the_verdict(answering):
    run = answering(STUDENTS, capacities="school,seats,belegt\nOak,2,1\nElm,1,0\nAsh,3,2\n", doubts=0)
    assert re.search("assumed: .*'belegt' have no bearing on the seats", run.err)


def test_a_row_of_seats_under_any_label_has_no_likeliest_answer(cli, write, answering):
    table = ",Oak,Elm,Ash\nAnn,1,2,3\nBob,2,1,3\nCy,3,2,1\nNum,2,2,4\n"
    assert cli("convert", write("s.csv", table), "--json").json["command"] is None
    market = answering(table, "holds the seats").json
    assert (len(market["proposers"]), market["capacities"]) == (3, {"Oak": 2, "Elm": 2, "Ash": 4})


def test_a_grade_among_the_ranks_is_no_receiver(answering):
    market = answering("Name,Oak,Schnitt,Elm\nAnn,1,3.5,2\nBob,2,3.1,1\n").json
    assert market["proposers"] == {"Ann": ["Oak", "Elm"], "Bob": ["Elm", "Oak"]}


@pytest.mark.parametrize("header", ["name,5 stars,4 stars", "name,2 points,1 point"])
@pytest.mark.parametrize("others", [{}, {"capacities": SEATS}])
def test_numbers_in_headers_that_are_no_places_do_not_turn_the_lists_round(answering, header, others):
    run = answering(rows(header), **others)
    assert (run.json["proposers"], "assumed: " in run.err) == (LISTS, True)


def test_past_places_before_a_wish_are_asked_about(answering):
    run = answering("name,school 2024,school 2025,wish\nAnn,Oak,Elm,Ash\nBob,Elm,Ash,Oak\n", capacities=SEATS)
    assert run.json["proposers"] == {"Ann": ["Ash"], "Bob": ["Oak"]}


def test_a_column_with_the_lists_names_is_asked_about_whatever_its_header(answering):
    table = "name,best,middle,then\nAnn,Oak,Elm,Ash\nBob,Elm,Ash,Oak\n"
    asked = answering(table)
    assert "'middle' may or may not hold choices" in asked.err


@pytest.mark.parametrize(("answer", "choices"), [("'Tag 1'", ["7", "5"]), ("'Thema 1'", ["1", "3"])])
def test_two_series_that_could_be_the_choices(answering, answer, choices):
    table = "Name,Tag 1,Tag 2,Thema 1,Thema 2\nAnn,7,5,1,3\nBob,5,6,2,1\n"
    assert answering(table, answer, "each row is one list").json["proposers"]["Ann"] == choices


def test_rows_of_numbers_with_no_names_may_be_ranks(answering):
    students, receivers = "1,2,0\n1,0,2\n2,0,1\n", "0,1,2\n0,2,1\n1,0,2\n"
    assert answering(students, receivers=receivers).json["proposers"]["0"] == ["1", "2", "0"]
    assert answering(students, "are ranks", receivers=receivers).json["proposers"]["0"] == ["2", "0", "1"]


def test_a_note_says_how_to_overrule_what_is_presumed(cli, write):
    run = cli("convert", write("s.csv", "Name,Pref1,Pref2,Pref3\nAnn,2,3,1\nBob,3,2,1\n"))
    code = re.search(r"pass --accept (\w+) if they are ranks", run.err)[1]
    assert run.json["proposers"]["Ann"] == ["2", "3", "1"]
    assert cli("convert", "s.csv", "--accept", code).json["proposers"]["Ann"] == ["3", "1", "2"]


def test_low_scores_can_be_kept_in_the_round_that_asks_for_the_direction(answering):
    table = "name,Oak,Elm\nAnn,7,-1\nBob,0,9\n"
    assert answering(table).json["proposers"] == {"Ann": ["Oak"], "Bob": ["Elm"]}
    assert answering(table, "the worst, and").json["proposers"] == {"Ann": ["Oak", "Elm"], "Bob": ["Elm", "Oak"]}


@pytest.mark.parametrize("line", ["{} -> {}", "{} = {}", "{} → {}", "{}: ({})"])
@pytest.mark.parametrize("others", [{}, {"capacities": SEATS}])
def test_what_stands_between_a_name_and_its_list(answering, line, others):
    text = "".join(line.format(name, ", ".join(row)) + "\n" for name, row in LISTS.items())
    run = answering(text, **others)
    assert (run.json["proposers"], "are not tied" in run.err) == (LISTS, "(" in line)


@pytest.mark.parametrize(
    ("name", "text", "words"),
    [
        ("s.txt", "Ann: Oak (Elm Ash)\nBob: Elm Oak Ash\nCy: Ash Elm Oak\n", "has half a bracket"),
        ("s.md", "| name | choice 1 |\n|---|---|\n| Ann | ~~Oak~~ |\n| Bob | Oak |\n", "line 3: '~~Oak~~' is struck"),
    ],
)
def test_marks_that_mean_something_make_no_names(cli, write, name, text, words):
    run = cli("convert", write(name, text), "--json")
    assert (run.json.get("command"), words in run.json["error"]) == (None, True)


@pytest.mark.parametrize(
    "target",
    [
        ",Oak,Elm,Ash\nAnn,1,0,0\nBob,0,0,0\nCy,1,0,0\n",
        "school,Ann,Bob,Cy\nOak,x,-,x\nElm,-,-,-\n",
        "Elm,Oak\n,Ann\n,Cy\n",
    ],
)
def test_results_under_one_sides_names(answering, target):
    market = answering(STUDENTS, capacities=SEATS, target=target).json
    assert market["matching"] == {"Ann": "Oak", "Bob": None, "Cy": "Oak"}


def test_a_grid_of_results_with_two_marks_for_one_proposer(cli, write):
    run = cli("convert", write("s.csv", STUDENTS), "--target", write("t.csv", ",Oak,Elm\nAnn,1,0.2\n"), "--json")
    assert (run.json["command"], "line 2: 'Ann' is marked twice" in run.json["error"]) == (None, True)


@pytest.mark.parametrize(
    ("encoding", "text"),
    [
        ("cp932", "氏名,第1希望,第2希望\n山田太郎,情報研究室,機械研究室\n佐藤さくら,機械研究室,情報研究室\n"),
        ("gb18030", "姓名,第一志愿,第二志愿\n张伟,计算机学院,数学学院\n王芳,数学学院,计算机学院\n"),
        ("cp1251", "Имя,Первый выбор,Второй выбор\nИван,Физика,Химия\nМария,Химия,Физика\n"),  # noqa: RUF001
    ],
)
def test_a_code_page_is_asked_about_with_the_rest(cli, write, answering, encoding, text):
    lists = cli("convert", write("plain.csv", text)).json["proposers"]
    assert answering(text.encode(encoding), encoding, doubts=1).json["proposers"] == lists
    assert f"--encoding proposers={encoding}" in cli("convert", "s.csv").err


@pytest.mark.parametrize(("answer", "partner"), [("repeats the name", "Oak"), ("means nobody", None)])
def test_results_in_which_a_receiver_is_named_once_for_its_rows(answering, answer, partner):
    run = answering(STUDENTS, answer, capacities=SEATS, target="school,student\nOak,Ann\n,Cy\nElm,Bob\n", doubts=1)
    assert run.json["matching"] == {"Ann": "Oak", "Bob": "Elm", "Cy": partner}


def test_entries_whose_owner_is_named_once(answering):
    market = answering("Student,Rank,Project\nAnn,1,Oak\n,2,Elm\nBob,2,Ash\n,1,Elm\n", doubts=1).json
    assert market["proposers"] == {"Ann": ["Oak", "Elm"], "Bob": ["Elm", "Ash"]}


def test_a_blank_in_the_first_row_repeats_no_header(cli, write):
    write("s.csv", "name,wish,rank\n,Oak,1\nAnn,Elm,1\n")
    text = '[proposers]\nfile="s.csv"\nfill_down=[1]\nwho=[1]\nwhom=[2]\norder=[{column=3, best="lowest"}]'
    assert "line 2: the column 'name' should hold a name" in cli("convert", write("r.toml", text)).err


@pytest.mark.parametrize(("word", "first", "second"), [("weight", 20, 80), ("rank", 2, 1)])
@pytest.mark.parametrize("others", [{}, {"capacities": SEATS}])
def test_a_number_beside_each_choice_may_order_the_lists(answering, word, first, second, others):
    table = f"name,project 1,{word} 1,project 2,{word} 2\nAnn,Elm,{first},Oak,{second}\nBob,Elm,{second},Ash,{first}\n"
    assert answering(table, **others).json["proposers"] == {"Ann": ["Oak", "Elm"], "Bob": ["Elm", "Ash"]}
    assert answering(table, "they do not", **others).json["proposers"]["Ann"] == ["Elm", "Oak"]


@pytest.mark.parametrize("rows", ["a 2 13 11\nb 1 12\nc 3 11 12 13\n", "a 11 13 11\nb 11 12\nc 11 11 12 13\n"])
def test_a_count_or_a_class_before_a_list_of_numbers(answering, rows):
    assert answering(rows).json["proposers"] == {"a": ["13", "11"], "b": ["12"], "c": ["11", "12", "13"]}


def test_grades_that_are_given_as_the_receivers_get_advice_that_works(cli, write):
    command = "convert", write("s.csv", STUDENTS)
    grades = write("g.csv", "student,score\nAnn,88\nBob,93\nCy,70\n")
    assert "give it to --priorities" in cli(*command, "--receivers", grades).err
    assert cli(*command, "--priorities", grades).json["receivers"]["Elm"] == ["Bob", "Ann"]


def test_a_name_that_is_glued_to_its_first_choice_is_refused_beside_declared_receivers(cli, write, answering):
    lines = "Ann -> Oak, Elm\nBob -> Elm, Ash\nCy -> Ash, Oak\n"
    assert answering("Wishes for spring\n" + lines, capacities=SEATS).json["proposers"] == LISTS
    run = cli("convert", write("s.csv", "name,choice 2\n" + lines), "--capacities", write("c.csv", SEATS))
    assert (run.status, "'Ann -> Oak' would be a participant" in run.err) == (2, True)


def test_a_priority_counts_at_a_choice_that_is_spelt_otherwise(answering):
    market = answering(WIDE.replace("Ann,Oak", "Ann,oak"), receivers=None, capacities=SEATS).json
    assert market["receivers"]["Oak"] == ["Bob", "Ann"]


def test_numbered_columns_count_by_their_numbers_wherever_they_stand(answering):
    market = answering("name,school 2,school 1\nAnn,Elm,Oak\n", capacities=SEATS, doubts=0).json
    assert market["proposers"] == {"Ann": ["Oak", "Elm"]}


def test_what_is_presumed_joins_a_question_that_is_asked_anyway(cli, answering):
    table = "9a,Ann,2,3,1\n9a,Bob,3,2,1\n9a,Cy,1,3,2\n9a,Ann,2,3,1\n"
    assert answering(table, "are ranks").json["proposers"]["Ann"] == ["3", "1", "2"]
    assert cli("convert", "s.csv", "--json").json["command"] is None


def test_a_matrix_that_is_given_for_both_sides_lends_the_receivers_its_grades(answering):
    table = "Name,CGPA,Oak,Elm,Ash\nAnn,5.8,1,2,3\nBob,6.7,1,3,2\n"
    assert answering(table, receivers=None).json["receivers"]["Oak"] == ["Bob", "Ann"]


def test_lists_under_a_header_for_remarks_are_asked_about_if_there_are_no_others(answering):
    table = "Id,Email,Description\n1,a@x.org,Oak;Elm\n2,b@x.org,Elm;Oak\n"
    assert list(answering(table).json["proposers"].values()) == [["Oak", "Elm"], ["Elm", "Oak"]]


def test_a_blank_in_a_grid_repeats_nothing(answering):
    table = "Wer,Order them [Oak],Order them [Elm]\n1,1st choice,\n2,,1st choice\n"
    assert answering(table, doubts=0).json["proposers"] == {"1": ["Oak"], "2": ["Elm"]}


def test_two_columns_about_the_owner_before_a_list_of_numbers(answering):
    market = answering("Ann,1.80,1,3,2,1\nBob,3.38,3,1,2,3\nCy,2.88,2,3,1,2\n").json
    assert market["proposers"] == {"Ann": [*"321"], "Bob": [*"123"], "Cy": [*"312"]}


def test_unheaded_votes_beside_the_names_are_no_lists(answering):
    table = "Ann,0,6,7,7,6,9,1\nBob,0,8,1,8,5,5,2\nCy,1,2,2,3,3,4,9\n"
    assert answering(table, "scores, so").json["proposers"]["Ann"] == [*"523146"]


def test_a_code_page_of_a_file_that_a_reading_names_is_an_error(cli, write):
    write("s.csv", "name,wish\n山田太郎,Oak\n"), write("l.csv", "name,n\n山田太郎,1\n".encode("cp932"))
    text = '[proposers]\nfile="s.csv"\nwho=[1]\nchoices=[2]\n[lottery]\nfile="l.csv"\nwho=[1]\ncolumn=2'
    run = cli("convert", write("r.toml", text), "--target", write("t.csv", "student,school\n山田太郎,Oak\n"))
    assert (run.status, "l.csv, line 2: this is not UTF-8" in run.err) == (2, True)
