"""Tables that give names or orders indirectly: misspelt, by position, in words, or with both sides in one."""

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

LISTS = {"Ann": ["Oak", "Elm"], "Bob": ["Elm", "Ash"], "Cy": ["Ash", "Oak"]}
STUDENTS = "student,choice 1,choice 2\nAnn,Oak,Elm\nBob,Elm,Ash\nCy,Ash,Oak\n"
SEATS = "school,seats\nOak,2\nElm,1\nAsh,3\n"
BOTH = "Ann,Oak,Elm\nOak,Bob,Ann\nBob,Elm,Oak\nElm,Ann,\n"


@pytest.mark.parametrize("others", [{}, {"capacities": SEATS}])
def test_a_name_in_another_case_is_asked_about(answering, others):
    run = answering(STUDENTS + "Di,oak,\n", doubts=1, **others)
    assert run.json["proposers"] == LISTS | {"Di": ["Oak"]}
    assert "line 5: 'oak' is " in run.err


def test_names_that_differ_in_case_can_stay_apart(answering):
    run = answering(STUDENTS + "Di,oak,\n", "they do")
    assert (run.json["proposers"]["Di"], "are two receivers, and neither is a slip" in run.err) == (["oak"], True)


def test_spellings_hold_in_every_table_and_in_a_saved_reading(cli, write, answering):
    students = "student,choices\nAnn Lee,lycee vert;Room 1\nBob,Room1\nCy,Room 1;Lycée Vert\n"
    files = {
        "receivers": "school,choices\nLycée Vert,ann_lee\nRoom 1,Bob;Ann Lee;Cy\n",
        "capacities": "school,seats\nLycée Vert,2\nROOM 1,3\n",
        "target": "student,school\nAnn Lee,Lycée Vert\nbob,Room 1\n",
    }
    market = answering(students, **files).json
    assert market == {
        "proposers": {"Ann Lee": ["Lycée Vert", "Room 1"], "Bob": ["Room 1"], "Cy": ["Room 1", "Lycée Vert"]},
        "receivers": {"Lycée Vert": ["Ann Lee"], "Room 1": ["Bob", "Ann Lee", "Cy"]},
        "capacities": {"Lycée Vert": 2, "Room 1": 3},
        "matching": {"Ann Lee": "Lycée Vert", "Bob": "Room 1", "Cy": None},
    }
    assert cli("convert", "s.csv", *(f"--{part}={part}.csv" for part in files), "--save-reading", "r.toml").status == 2
    assert cli("convert", "r.toml").json == market


def test_signs_and_digits_keep_names_apart(answering):
    answering("student,choice 1,choice 2\nAnn,C++,C\nBob,Lab 1-1,Lab 11\nCy,a,A\n", doubts=0)


def test_a_name_like_two_declared_ones_is_an_error(cli, write):
    run = cli("convert", write("s.csv", STUDENTS + "Di,oak,\n"), "--capacities", write("c.csv", SEATS + "OAK,1\n"))
    assert (run.status, "in doubt" in run.err) == (2, False)


@pytest.mark.parametrize("rows", ["Ann,1,2\nBob,2,3\nCy,3,1\n", "Ann,0,1\nBob,1,2\nCy,2,0\n"])
@pytest.mark.parametrize("part", ["capacities", "receivers"])
def test_choices_by_their_rows_in_another_table(answering, rows, part):
    assert answering("student,choice 1,choice 2\n" + rows, doubts=1, **{part: SEATS}).json["proposers"] == LISTS


def test_numbers_past_the_other_tables_rows_are_an_error(cli, write):
    run = cli("convert", write("s.csv", "student,choice 1\nAnn,1\nBob,7\n"), "--capacities", write("c.csv", SEATS))
    assert (run.status, "in doubt" in run.err) == (2, False)


@pytest.mark.parametrize(
    ("words", "options", "first"),
    [("by its row", (), ["Elm", "Ash", "Oak"]), ("a column", ("--values=ranks",), ["Ash", "Oak", "Elm"])],
)
def test_where_nothing_tells_choices_from_ranks_no_command_is_offered(cli, write, words, options, first):
    command = "convert", write("s.csv", "Ann,2,3,1\nBob,1,2,3\n"), "--capacities", write("c.csv", SEATS), "--json"
    asked = cli(*command).json
    code = next(each["accept"] for each in asked["doubts"][0]["candidates"] if words in each["meaning"])
    assert (asked["command"], cli(*command, "--accept", code, *options).json["proposers"]["Ann"]) == (None, first)


def test_bare_grids_of_ranks(answering):
    market = answering(
        "0,2,0,0,1\n0,0,1,0,2\n1,0,0,2,0\n0,0,0,1,2\n", receivers="0,0,1,0\n1,0,0,2\n0,1,0,2\n0,0,1,2\n2,3,0,1\n"
    ).json
    assert market["proposers"] == {"1": ["5", "2"], "2": ["3", "5"], "3": ["1", "4"], "4": ["4", "5"]}
    assert market["receivers"]["5"] == ["4", "1", "2"]


@pytest.mark.parametrize("mark", [" then ", "->", " => ", " - ", "_", "+"])
@pytest.mark.parametrize("others", [{}, {"capacities": SEATS}])
def test_a_word_or_an_arrow_between_names(answering, mark, others):
    rows = "".join(f"{name},{mark.join(choices)}\n" for name, choices in LISTS.items())
    assert answering("student,choices\n" + rows, doubts=int(not others), **others).json["proposers"] == LISTS


def test_a_word_within_names_separates_nothing(answering):
    run = answering("student,choices\nAnn,School of Art\nBob,School of Law\nCy,Art\n")
    assert run.json["receivers"] == ["School of Art", "School of Law", "Art"]


def test_undeclared_pieces_of_lists_stand_with_the_verdict(cli, write):
    table = write("s.csv", 'student,choices\nAnn,"Oak, Elm and Ash"\nBob,"Elm, Oak"\n')
    assert any("'Elm and Ash'" in line for line in cli("solve", table, "--priorities=order", "--json").json["assumed"])


def test_the_direction_that_a_header_gives_a_grade_stands_with_the_verdict(cli, write):
    table = write("s.csv", "student,penalty points,choice 1\nAnn,7,Oak\nBob,9,Oak\n")
    solve = "solve", table, "--priorities=penalty points", "--json"
    assert any("the highest number is best" in line for line in cli(*solve).json["assumed"])
    assert not any("is best" in line for line in cli(*solve, "--best-grade=lowest").json["assumed"])


@pytest.mark.parametrize("scale", [("Very keen", "Keen", "Not keen"), ("Yes", "Maybe", "No")])
@pytest.mark.parametrize("others", [{}, {"capacities": SEATS}])
def test_ratings_on_a_plain_scale(answering, scale, others):
    table = "student,Oak,Elm,Ash\nAnn,{0},{1},{2}\nBob,{2},{0},{1}\nCy,{1},{2},{0}\n".format(*scale)
    assert answering(table, **others).json["proposers"] == LISTS


@pytest.mark.parametrize("scale", [("Preferred", "Available but not preferred", "Conflict"), ("High", "Fine", "Busy")])
def test_other_ratings_are_placed_word_by_word_in_one_round(cli, write, scale):
    table = "student,Oak,Elm\nAnn,{1},{0}\nBob,{2},{0}\n".format(*scale)
    command = "convert", write("s.csv", table), "--capacities", write("c.csv", SEATS)
    asked = cli(*command, "--json").json
    assert (asked["command"], cli(*command, "--accept", asked["accept"]).status) == (None, 2)
    assert cli(*command, "--accept", placed(asked, *scale)).json["proposers"] == {"Ann": ["Elm", "Oak"], "Bob": ["Elm"]}


def placed(asked, *words):
    """The codes that put the words in this order, but for the last, which is unacceptable."""
    answers = ([d["candidates"] for d in asked["doubts"] if f"rating {word!r}" in d["question"]] for word in words)
    codes = [each[place]["accept"] for (each,), place in zip(answers, [*range(len(words) - 1), -1], strict=True)]
    return ",".join(filter(None, [asked["accept"], *codes]))


def test_applications_that_the_receivers_grade_in_words(cli, write):
    rows = "Ann,Oak,1,V\nAnn,Elm,2,E\nBob,Elm,1,O\nBob,Oak,2,E\nCy,Elm,1,V\n"
    command = "convert", write("s.csv", "student,school,choice,fit\n" + rows), "--receivers", "s.csv"
    run = cli(*command, "--accept", placed(cli(*command, "--json").json, *"EVO"))
    assert (run.json["receivers"], "0 or less" in run.err) == ({"Oak": ["Bob", "Ann"], "Elm": ["Ann", "Cy"]}, False)


def test_entries_with_a_rating_in_words(answering):
    rows = "Ann,Oak,low\nAnn,Elm,high\nBob,Elm,low\nBob,Oak,high\n"
    market = answering("student,school,interest\n" + rows, capacities=SEATS).json
    assert market["proposers"] == {"Ann": ["Elm", "Oak"], "Bob": ["Oak", "Elm"]}


def test_many_ranks_with_ties_are_likelier_ranks_than_scores(answering):
    rows = "Ann,6,5,4,3,2,1\nBob,1,1,3,3,5,6\nCy,2,2,2,1,6,6\n"
    assert answering("student,A,B,C,D,E,F\n" + rows).json["proposers"]["Ann"] == [*"FEDCBA"]


@pytest.mark.parametrize(
    "table", [BOTH, "who,whom,rank\nAnn,Oak,1\nAnn,Elm,2\nOak,Bob,1\nOak,Ann,2\nBob,Elm,1\nBob,Oak,2\nElm,Ann,1\n"]
)
def test_both_sides_in_one_table(answering, table):
    his, hers = {"Ann": ["Oak", "Elm"], "Bob": ["Elm", "Oak"]}, {"Oak": ["Bob", "Ann"], "Elm": ["Ann"]}
    market = answering(table, target="Ann,Elm\nBob,Oak\n").json
    assert market == {"proposers": his, "receivers": hers, "matching": {"Ann": "Elm", "Bob": "Oak"}}
    assert answering(table, "'Oak' propose").json == {"proposers": hers, "receivers": his}
    assert answering(table, receivers=None).json == {"proposers": his, "receivers": hers}


def test_a_table_in_which_all_list_one_another_is_not_split(answering):
    run = answering("name,choice 1,choice 2\nAnn,Bob,Cy\nBob,Cy,Ann\nCy,Ann,Bob\n", doubts=0)
    assert "the same name in a list are two" in run.err


def test_the_proposers_table_given_for_the_receivers_lends_them_a_column(cli, write, answering):
    table = "student,score,choice 1\nAnn,7,Oak\nBob,9,Oak\nCy,8,Oak\n"
    assert answering(table, receivers=None).json["receivers"] == {"Oak": ["Bob", "Cy", "Ann"]}
    run = cli("convert", write("s.csv", STUDENTS).name, "--receivers", "s.csv")
    assert (run.status, "no column is left for the receivers' order" in run.err) == (2, True)


def test_one_choice_in_every_column_is_a_name(answering):
    assert answering(STUDENTS + "Di,Yew,Yew\n", "first mention", "a name").json["proposers"]["Di"] == ["Yew"]


def test_a_reading_whose_entries_are_mostly_repeats_is_not_offered(cli, write):
    table = write("s.csv", "student,choice 1,choice 2,choice 3\nAnn,Oak,Oak,Oak\nBob,Elm,Elm,Elm\n")
    command = "convert", table, "--capacities", write("c.csv", "school,seats\nOak,1\nElm,1\n")
    assert ("most entries are repeats" in cli(*command).err, "--accept" in cli(*command).err) == (True, False)
    assert cli(*command, "--repeats", "keep-first").json["proposers"] == {"Ann": ["Oak"], "Bob": ["Elm"]}


def test_a_long_table_ranks_no_column_that_only_describes_the_owner(answering):
    rows = "Ann,1a,1,Oak\nAnn,1a,2,Elm\nAnn,1a,3,Oak\nBob,1b,1,Elm\nBob,1b,2,Ash\nBob,1b,3,Oak\n"
    assert answering("Student,Class,Rank,Workshop\n" + rows).json["proposers"]["Ann"] == ["Oak", "Elm"]


def test_headings_without_the_zeros_of_the_declared_numbers(answering):
    market = answering(
        "name,60,1059,1060,1061\nAnn,2,1,3,4\nBob,1,2,4,3\n", capacities="room,seats\n0060,1\n1059,1\n1060,1\n1061,1\n"
    )
    assert market.json["proposers"]["Ann"] == ["1059", "0060", "1060", "1061"]


def test_lines_of_names_with_no_owner(answering):
    run = answering("Oak Elm\nElm Ash Oak\nOak Ash\n", capacities=SEATS)
    assert run.json["proposers"] == {"1": ["Oak", "Elm"], "2": ["Elm", "Ash", "Oak"], "3": ["Oak", "Ash"]}
    assert "no column names the proposers" in run.err


def test_seats_that_no_header_names_stand_with_the_verdict(answering):
    run = answering(STUDENTS, capacities="Oak,Double,24\nElm,Single,11\nAsh,Single,10\n")
    assert "column 3 holds the seats, as no other holds counts" in run.err


def test_a_quiz_with_repeated_attempts_and_written_dates(answering):
    rows = [
        "1,19. Aug. 2023 19:42,3 Min.,Elm Oak {}",
        "1,21. Aug. 2023 06:41,54 Sek.,Oak Elm {}",
        "2,14. Juli 2023 12:38,2 Tage,Elm Ash {}",
        "3,25. Juli 2023 00:12,1 Std.,Ash Oak Elm",
    ]
    market = answering("\n".join(["ID,Begonnen,Dauer,Antwort", *rows])).json
    assert market["proposers"] == {"1": ["Oak", "Elm"], "2": ["Elm", "Ash"], "3": ["Ash", "Oak", "Elm"]}


@pytest.mark.parametrize(("target", "status"), [("student\n", 2), ("student,school,,note\n", 0)])
def test_results_with_only_a_header_are_refused_or_match_nobody(cli, write, target, status):
    run = cli("convert", write("s.csv", STUDENTS), "--target", write("t.csv", target))
    assert run.status == status, run.err
    assert run.status == 2 or not any(run.json["matching"].values()), run.err


CELLS = st.sampled_from(["A", "B", "a", "Ann", "0", "1", "2", "", "NA", "A;B", "No", "name", "seats", "rank", "Q [A]"])
TABLES = st.lists(st.lists(CELLS, min_size=1, max_size=4).map(",".join), min_size=1, max_size=4).map("\n".join)


@settings(max_examples=150)
@given(TABLES, st.dictionaries(st.sampled_from(["receivers", "capacities", "target"]), TABLES, max_size=2))
def test_whatever_the_cells_an_offered_command_gives_the_proposed_market(cli, write, students, others):
    files = [f"--{part}={write(f'{part}.csv', text)}" for part, text in others.items()]
    command = "convert", write("s.csv", students), *files, "--json"
    asked = cli(*command)
    assert asked.status in (0, 2), asked.err
    if asked.json.get("command"):
        accepted = cli(*command, "--accept", asked.json["accept"])
        assert (accepted.status, accepted.json) == (0, cli("convert", write("r.toml", asked.json["proposed"])).json)


def test_withdrawn_applications_count_for_neither_side(answering):
    rows = "Ann,Oak,1,50,ok\nAnn,Elm,2,70,ok\nBob,Elm,1,80,ok\nBob,Oak,2,90,withdrawn\nCy,Oak,1,60,ok\n"
    market = answering("student,school,choice,points,status\n" + rows, receivers=None).json
    assert market["proposers"] == {"Ann": ["Oak", "Elm"], "Bob": ["Elm"], "Cy": ["Oak"]}
    assert market["receivers"] == {"Oak": ["Cy", "Ann"], "Elm": ["Bob", "Ann"]}


@pytest.mark.parametrize("order", ["rank,1,2,1,2,3", "score,9,4,7,3,2"])
def test_a_copy_of_the_proposers_entries_gives_the_receivers_no_order(cli, write, order):
    pairs = ["student,school", "Ann,Oak", "Ann,Elm", "Bob,Elm", "Bob,Oak", "Bob,Ash"]
    header, *rows = map(",".join, zip(pairs, order.split(","), strict=True))
    files = write("s.csv", "\n".join([header, *rows])), "--receivers", write("r.csv", "\n".join([header, *rows[::-1]]))
    asked = cli("convert", *files, "--json").json
    assert (asked["command"], "never serves both sides" in asked["error"]) == (None, True)
    meant = cli("convert", *files, "--accept", asked["doubts"][0]["candidates"][1]["accept"])
    assert meant.json["receivers"] == {"Oak": ["Ann", "Bob"], "Elm": ["Bob", "Ann"], "Ash": ["Bob"]}


def test_a_copy_of_a_table_of_applications_reads_as_the_table_does(answering):
    rows = "Ann,Oak,1,0\nAnn,Elm,2,7\nBob,Elm,1,3\nBob,Oak,2,9\n"
    table = "student,school,score,points\n" + rows
    assert answering(table, receivers=table).json == answering(table, receivers=None).json


def test_one_file_under_two_paths_is_one_table(cli, write):
    write("s.csv", "student,school,rank\nAnn,Oak,1\nAnn,Elm,2\nBob,Elm,1\nBob,Oak,2\n")
    run = cli("convert", "s.csv", "--receivers", "./s.csv")
    assert (run.status, "one column never serves both sides" in run.err) == (2, True)


def test_a_lone_column_that_nothing_speaks_for_is_in_doubt_like_its_rivals(cli, write):
    write("s.csv", "Wer,Termin,Gruppe\nAnn,2026-03-01,x\nBob,2026-03-03,y\nCy,2026-03-05,x\n")
    doubts = cli("convert", "s.csv", "--json").json["doubts"]
    for place, choice in enumerate(["2026-03-03", "y"]):
        codes = ",".join(doubt["candidates"][place]["accept"] for doubt in doubts)
        assert cli("convert", "s.csv", "--accept", codes).json["proposers"]["Bob"] == [choice]


@pytest.mark.parametrize(("last", "could_be_ranks"), [("1", True), ("4", False)])
def test_numbers_that_could_be_ranks_are_assumed_to_be_choices(answering, last, could_be_ranks):
    run = answering(f"Name,Pref1,Pref2,Pref3\nAnn,2,3,{last}\nBob,3,2,{last}\nCy,3,1,2\n", doubts=0)
    assert run.json["proposers"]["Ann"] == ["2", "3", last]
    assert ("assumed: " in run.err and "or the rank of each in turn" in run.err) == could_be_ranks


@pytest.mark.parametrize("header", ["quota 1,quota 2,open seats", "red,blue,green"])
def test_seats_are_added_up_over_all_the_columns_of_their_kind(answering, header):
    students = "student,kind,choice 1\nAnn,red,Oak\nBob,blue,Elm\n"
    market = answering(students, capacities=f"school,{header}\nOak,4,2,7\nElm,3,5,6\n").json
    assert market["capacities"] == {"Oak": 13, "Elm": 14}


def test_a_grid_of_ticks_for_each_choice_is_refused(cli, write):
    write("s.csv", "name,Q1: Oak,Q1: Elm,Q2: Oak,Q2: Elm\nAnn,1,0,0,1\nBob,0,1,1,0\n")
    asked = cli("convert", "s.csv", "--capacities", write("c.csv", "Oak,1\nElm,1\n"), "--json").json
    assert (asked["command"], "grids of ticks for the same names" in asked["error"]) == (None, True)


def test_grades_of_fit_outweigh_a_seldom_filled_favourite(answering):
    rows = "Ann,Oak;Elm,,Ash,\nBob,Elm,Elm,Oak,Ash\nCy,Ash,,,Oak;Elm\n"
    market = answering("name,Best matches,Favourite,Good matches,Poor matches\n" + rows, capacities=SEATS).json
    assert market["proposers"] == {
        "Ann": ["Oak", "Elm", "Ash"],
        "Bob": ["Elm", "Oak", "Ash"],
        "Cy": ["Ash", "Oak", "Elm"],
    }


def test_names_that_are_like_ordinals(cli, write):
    write("s.csv", "student,choice 1,choice 2\nAnn,Oak,Elm\nBob,Elm,7e\n")
    assert "line 3: '7e' is not a receiver" in cli("convert", "s.csv", "--capacities", write("c.csv", SEATS)).err
    assert "--choice-columns" in cli("convert", "s.csv").err
    assert cli("convert", "s.csv", "--choice-columns", "2-3").json["proposers"]["Bob"] == ["Elm", "7e"]


def test_topics_with_late_ordinals_and_an_empty_column_among_the_details(answering):
    rows = "Ann,,ann@example.org,1,2,3\nBob,,bob@example.org,3,1,2\n"
    market = answering("Name,Gruppen,Post,Medien,Viertes Thema,Fünftes Thema\n" + rows).json
    assert market["receivers"] == ["Medien", "Viertes Thema", "Fünftes Thema"]
