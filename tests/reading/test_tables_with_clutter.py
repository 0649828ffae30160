"""Made-up miniatures of published tables, in which a column or a row could pass for part of the lists."""

import pytest

import matchproof

LISTS = {"Ann": ["Oak", "Elm"], "Bob": ["Elm", "Ash"], "Cy": ["Ash", "Oak"]}
STUDENTS = "student,choice 1,choice 2\nAnn,Oak,Elm\nBob,Elm,Ash\nCy,Ash,Oak\n"
SEATS = {"Oak": 2, "Elm": 1, "Ash": 3}


@pytest.mark.parametrize(
    "receivers",
    [
        "project,kind,capacity\nOak,firm,2\nElm,lab,1\nAsh,firm,3\n",
        "project,title,capacity,appeal\nOak,Maps,2,0.9\nElm,Laws,1,0.5\nAsh,Bees,3,0.1\n",
    ],
)
def test_a_column_that_both_tables_have_does_not_become_the_lists(answering, receivers):
    students = "student,choice 1,choice 2,kind\nAnn,Oak,Elm,firm\nBob,Elm,Ash,lab\nCy,Ash,Oak,firm\n"
    market = answering(students, receivers=receivers, doubts=0).json
    assert (market["proposers"], market["receivers"], market["capacities"]) == (LISTS, list(SEATS), SEATS)


def test_seats_that_match_the_numbers_of_a_form_are_no_list(answering):
    students = "ID,First choice,Second choice\n1,Oak,Elm\n2,Elm,Ash\n3,Ash,Oak\n"
    market = answering(students, receivers="topic,Max students per topic\nOak,2\nElm,1\nAsh,3\n").json
    assert (market["receivers"], market["capacities"]) == (list(SEATS), SEATS)


def test_receivers_with_no_header_and_no_lists_are_asked_about(answering):
    market = answering(STUDENTS, receivers="Oak staff1 2\nElm staff1 1\nAsh staff2 3\n", doubts=2).json
    assert (market["receivers"], market["capacities"]) == (list(SEATS), SEATS)


def test_a_receivers_list_that_names_nobody_is_an_error_and_not_left_out(cli, write):
    receivers = write("r.csv", "project,choice 1\nOak,1001\nElm,1002\nAsh,1003\n")
    run = cli("convert", write("s.csv", STUDENTS), "--receivers", receivers)
    assert (run.status, "'1001' is not a proposer" in run.err) == (2, True), run.err


@pytest.mark.parametrize(
    "text",
    [
        "student,choice 1,choice 2\nAnn,Oak,Elm\n# late answers\nBob,Elm,Ash\nCy,Ash,Oak\n",
        "Ann,9a,Oak,Elm\nBob,9b,Elm,Ash\nCy,9a,Ash,Oak\nDi,9b,Oak,Ash\n",
        "Ann,Oak,Elm,3.42\nBob,Elm,Ash,2.5\nCy,Ash,Oak,3.1\n",
    ],
)
def test_comments_classes_and_grades_are_asked_about(answering, text):
    assert answering(text, doubts=1).json["proposers"].items() >= LISTS.items()


def test_a_grade_after_numbered_choices_is_no_choice(answering):
    assert answering("a,1,2,3.42\nb,2,3,2.5\n", doubts=1).json["proposers"] == {"a": ["1", "2"], "b": ["2", "3"]}


def test_columns_that_nothing_explains_are_an_assumption(answering):
    assert "assumed" in (notes := answering("Ann,Oak,Elm\nBob,Elm,Ash\n", doubts=0).err)
    assert "column 2 to column 3 all hold choices" in notes


def test_first_beside_last_is_a_name(answering):
    text = "First,Last,1st choice,2nd choice\nAnn,Lee,Oak,Elm\nAnn,Roe,Elm,Ash\nCy,Lee,Ash,Oak\n"
    assert answering(text, doubts=0).json["proposers"] == dict(
        zip(["Ann Lee", "Ann Roe", "Cy Lee"], LISTS.values(), strict=True)
    )


def test_numbered_lines(answering):
    assert answering("1. Oak, Elm,\n2. Elm, Ash, Oak,\n", doubts=0).json["proposers"]["1"] == ["Oak", "Elm"]


def test_numbered_lines_in_which_few_choices_recur(answering):
    assert answering("1. Oak, Elm\n2. Ash, Yew\n3. Fir, Oak\n", doubts=1).json["proposers"]["1"] == ["Oak", "Elm"]


def test_days_may_be_the_receivers(answering):
    text = "a,9/06/2021,12/06/2021\nb,12/06/2021,1/06/2021\n"
    assert answering(text).json["proposers"]["b"] == ["12/06/2021", "1/06/2021"]


@pytest.mark.parametrize(
    ("answer", "lists"),
    [("different people", {"7": ["Oak"], "8": ["Elm"], "9": ["Ash"]}), ("last", {"Bob": ["Elm"], "Ann": ["Ash"]})],
)
def test_two_rows_with_one_name_may_be_two_people(answering, answer, lists):
    text = "name,student number,choice 1\nAnn,7,Oak\nBob,8,Elm\nAnn,9,Ash\n"
    assert answering(text, answer, doubts=1).json["proposers"] == lists


def test_lines_may_go_by_their_numbers_from_zero(answering):
    market = answering("1,0\n0,1\n1,0\n", receivers="2: 0, 2, 1\n2: 1, 0, 2\n").json
    assert market["proposers"] == {"0": ["1", "0"], "1": ["0", "1"], "2": ["1", "0"]}
    assert (market["receivers"]["0"], market["capacities"]) == (["0", "2", "1"], {"0": 2, "1": 2})


@pytest.mark.parametrize(
    "text", ["1;2;3;4\n7;7;8;8\n8;9;9;9\n9;8;7;7\n", "rank,a,b,c,d\n1,7,7,8,8\n2,8,9,9,9\n3,9,8,7,7\n"]
)
def test_lists_of_numbers_may_run_down(answering, text):
    assert list(answering(text).json["proposers"].values()) == list(map(list, ["789", "798", "897", "897"]))


def test_a_grid_for_each_department_is_one(answering):
    text = "name,Biology [Oak],Biology [Elm],Physics [Ash]\nAnn,1st,2nd,\nBob,,1st,2nd\nCy,2nd,,1st\n"
    assert answering(text).json["proposers"] == LISTS


def test_words_among_ranks_are_asked_about_one_by_one(answering):
    text = "name,Rank them [Oak],Rank them [Elm],Rank them [Ash]\nAnn,1,Last resort,Cannot\nBob,Cannot,1,2\nCy,2,3,1\n"
    assert answering(text, doubts=2).json["proposers"] == {**LISTS, "Cy": ["Ash", "Oak", "Elm"]}
    assert answering(text, "unacceptable").json["proposers"]["Ann"] == ["Oak"]


def test_words_that_could_be_names_or_ratings_are_asked_about(cli, write):
    text = "name,ICU,ER,Lab\nAda,gold,silver,bronze\nBen,silver,bronze,gold\nCy,bronze,gold,silver\n"
    run = cli("convert", write("s.csv", text))
    assert (run.status, "scores or ratings" in run.err) == (2, True)


@pytest.mark.parametrize(("answer", "seats"), [("one seat", 1), ("no seat", 0)])
def test_a_blank_capacity_is_asked_about(answering, answer, seats):
    run = answering(STUDENTS, answer, capacities="project,seats\nOak,2\nElm,\nAsh,3\n", doubts=1)
    assert run.json["capacities"] == {**SEATS, "Elm": seats}


def test_seats_under_any_headers_may_be_added_up(answering):
    assert (
        answering(STUDENTS, "added up", capacities="code,GE,SC\nOak,1,1\nElm,1,0\nAsh,2,1\n").json["capacities"]
        == SEATS
    )


def test_a_receiver_of_two_columns_in_a_table_with_no_lists(answering):
    students = "application_no,preference_order,site,course\na,1,N,Law\na,2,S,Law\nb,1,N,Art\nb,2,N,Law\n"
    market = answering(students, receivers="site,course,seats\nN,Law,2\nN,Art,1\nS,Law,3\n").json
    assert market["proposers"] == {"a": ["N Law", "S Law"], "b": ["N Art", "N Law"]}


def test_brackets_round_a_list_of_one_are_not_dropped(cli, write):
    students, seats = write("s.csv", "student,wishes\nAnn,Oak;Elm\nBob,(Elm)\n"), write("c.csv", "Oak,1\nElm,1\n")
    assert "'(Elm)' is not a receiver" in cli("convert", students, "--capacities", seats).err


@pytest.mark.parametrize(
    ("keys", "words"),
    [
        ("who = [1]\nchoices = [2]\ncount_from = 0", "'count_from' goes with who = []"),
        ("who = []\nchoices = [2]\ncount_from = 2", "count_from"),
        ("who = [1]\nchoices = [2]\nblank_seats = 1", "'blank_seats' goes with 'seats'"),
    ],
)
def test_a_key_that_could_have_no_effect_is_refused(write, keys, words):
    write("s.csv", STUDENTS)
    with pytest.raises(matchproof.InputError) as refusal:
        matchproof.load(write("r.toml", f'[proposers]\nfile = "s.csv"\n{keys}\n'))
    assert words in str(refusal.value)


@pytest.mark.parametrize(
    "seats",
    ["Schule;Plätze\nOak;2\nElm;1\nAsh;3\nGesamt;6\n", "Oak,Elm,Ash,Total\n2,1,3,6\n", "Oak,2\nElm,1\nAsh,3\n合计,6\n"],
)
def test_a_total_among_the_capacities_is_known_by_its_sum(answering, seats):
    assert answering(STUDENTS, capacities=seats, doubts=1).json["capacities"] == SEATS


@pytest.mark.parametrize(
    "text",
    [
        "name,Oak,Elm,Ash\nAnn,1,2,\nBob,,1,2\nCy,2,,1\nMittel,1.5,1.5,1.5\n",
        "name,Year,Oak,Elm,Ash\nAnn,7,1,2,\nBob,8,,1,2\nCy,7,2,,1\n",
        STUDENTS + "Anzahl,3,3\n",
        "name,friends,schools\nAnn,Bob;Cy,Oak;Elm\nBob,Ann,Elm;Ash\nCy,Bob;Ann,Ash;Oak\n",
        "name,choices\nAnn,Oak/Elm\nBob,Elm/Ash\nCy,Ash/Oak\n",
    ],
)
def test_the_likeliest_reading_leaves_out_what_is_no_list(answering, text):
    assert answering(text).json["proposers"] == LISTS


@pytest.mark.parametrize("cells", [("Bob,Cy", "Cy,Ann", "Ann,Bob"), ("fr,de", "de,es", "es,fr")])
def test_another_series_beside_the_choices_raises_no_doubt(answering, cells):
    rows = zip(STUDENTS.splitlines(), ("other 1,other 2", *cells), strict=True)
    assert answering("".join(f"{row},{more}\n" for row, more in rows), doubts=0).json["proposers"] == LISTS


def test_a_heading_among_the_rows_and_a_rank_of_zero_are_assumptions(answering):
    assert "not a note: 'Class 5b'" in answering(STUDENTS.replace("Bob,", "Class 5b,,\nBob,"), doubts=0).err
    assert "assumed" in (notes := answering("who,whom,rank\na,X,0\na,Y,1\nb,Y,0\nb,X,1\n", doubts=0).err)
    assert "a rank of 0 is the best" in notes


def test_numbers_inside_a_list_make_no_new_receivers(cli, write):
    run = cli("convert", write("s.csv", 'name,ranking\nAnn,"1. Oak, 2. Elm"\nBob,"1. Elm, 2. Oak"\n'))
    assert (run.status, "take the numbers out" in run.err) == (2, True), run.err


def test_a_reason_after_each_choice_costs_no_choice(answering):
    students = "Ann,Oak,near home,Elm,fun\nBob,Elm,friends,Ash,quiet\nCy,Ash,big,Oak,new\n"
    assert answering(students, capacities="Oak,2\nElm,1\nAsh,3\n").json["proposers"] == LISTS


def test_a_name_in_the_first_rows_of_both_tables_is_no_header(answering):
    market = answering("A,1,2,3\nB,4,2,\nC,1,3,2\n", receivers="1,1,C,A,B\n1,2,B,C,A\n1,3,A,,\n2,4,B,,\n").json
    assert (market["proposers"]["A"], market["capacities"]["4"]) == (["1", "2", "3"], 2)


def test_an_id_column_that_both_tables_have_is_nobodys(answering):
    students = (
        "applicant_id,grade_id,program_id,ranking,profile\n501,4,23,1,6\n501,4,37,2,5\n502,4,37,1,6\n502,4,23,2,5\n"
    )
    market = answering(students, receivers="grade_id,program_id,vacancies\n4,23,2\n4,37,1\n").json
    assert market["proposers"] == {"501": ["23", "37"], "502": ["37", "23"]}


def test_a_total_behind_a_timestamp_is_asked_about(answering):
    text = "Zeit,name,Oak,Elm\n3/4/25 9:00,Ann,5,2\n3/4/25 9:01,Bob,2,4\n3/4/25 9:02,Gesamt,7,6\n"
    assert list(answering(text).json["proposers"]) == ["Ann", "Bob"]


@pytest.mark.parametrize("others", [{}, {"capacities": "Oak,2\nElm,1\nAsh,3\n"}])
@pytest.mark.parametrize("mark", ".)")
def test_a_name_after_a_lines_number_is_no_choice(answering, mark, others):
    rows = "".join(f"{k}{mark} {name},{','.join(choices)}\n" for k, (name, choices) in enumerate(LISTS.items(), 1))
    assert list(answering(rows, doubts=0, **others).json["proposers"].values()) == list(LISTS.values())


@pytest.mark.parametrize("day", ["{} March 2026 10:00", "2026-03-0{}"])
def test_days_beside_another_column_are_not_left_out(answering, day):
    a, b, c = map(day.format, "345")
    text = f"name,Gruppe,Wunsch,Ersatz\nAnn,red,{a},{b}\nBob,blue,{b},{c}\nCy,red,{c},{a}\n"
    assert answering(text, doubts=1).json["proposers"] == {"Ann": [a, b], "Bob": [b, c], "Cy": [c, a]}


def test_times_that_recur_before_the_answer_are_likely_no_choices(answering):
    rows = "Ann,10:00:00,10:01:00,Oak\nBob,10:01:00,10:02:00,Elm\nCy,10:02:00,10:03:00,Oak\n"
    market = answering("Name,Beginn,Ende,Antwort\n" + rows, doubts=0).json
    assert market["proposers"] == {"Ann": ["Oak"], "Bob": ["Elm"], "Cy": ["Oak"]}


def test_the_choice_before_a_series_of_backups(answering):
    rows = "Ann,Math,Art,Law\nBob,Math,Law,Art\n"
    assert answering("Name,Module,Backup1,Backup2\n" + rows).json["proposers"]["Bob"] == ["Math", "Law", "Art"]


@pytest.mark.parametrize("header", ["First Name,Last Name,Student ID,choice 1,choice 2\n", ""])
def test_namesakes_with_ids_of_their_own(answering, header):
    rows = "Al,Roe,70011,Oak,Elm\nAl,Roe,70012,Elm,Oak\nBo,Fay,70013,Oak,Elm\nCy,Poe,70014,Elm,Oak\n"
    market = answering(header + (rows if header else rows.replace(",Roe", "").replace(",Fay", "").replace(",Poe", "")))
    assert list(market.json["proposers"]) == ["70011", "70012", "70013", "70014"]


def test_attempts_are_not_named_by_the_time_that_they_took(answering):
    rows = [f"{k // 2 + 1},2026-03-0{k + 1} 10:00,{k + 3} Min.,{order}" for k, order in enumerate(["A;B", "B;A"] * 2)]
    market = answering("\n".join(["ID,Beginn,Dauer,Antwort", *rows])).json
    assert market["proposers"] == {"1": ["B", "A"], "2": ["B", "A"]}


def test_a_grid_whose_items_are_numbered(answering):
    header = "Nom,Ordre [Projet 1],Ordre [Projet 2],Ordre [Projet 3]\n"
    assert answering(header + "Ann,2,3,1\nBob,1,2,3\n").json["proposers"]["Ann"] == ["Projet 3", "Projet 1", "Projet 2"]


def test_a_remark_beyond_the_header_is_left_out_as_answered(answering):
    market = answering("name,choice 1,choice 2,note\nAnn,Oak,Elm,\nBob,Elm,Oak,ill,called twice\n", doubts=1).json
    assert market["proposers"]["Bob"] == ["Elm", "Oak"]


@pytest.mark.parametrize(("second", "answer", "seats"), [(3, "adds", 5), (2, "adds", 4), (2, "gives them all", 2)])
def test_a_receiver_with_several_rows_of_seats(answering, second, answer, seats):
    table = f"school,seats\nOak,2\nOak,{second}\nElm,1\n"
    assert answering("Ann,Oak,Elm\nBob,Elm\n", answer, doubts=1, capacities=table).json["capacities"]["Oak"] == seats


def test_a_blank_capacity_may_mean_no_limit(answering):
    market = answering("Ann,Oak,Elm\nBob,Elm\n", "no limit", capacities="school,seats\nOak,\nElm,1\n").json
    assert market["capacities"]["Oak"] >= 2


def test_lists_that_are_mostly_empty_stand_with_the_verdict(answering):
    run = answering("name,choice 1\nAnn,Oak\nBob,\nCy,\n", capacities="Oak,1\n")
    assert "2 of the 3 proposers truly list nobody" in run.err


def test_records_with_no_names_are_not_named_by_their_seats(cli, write):
    labs = write("r.json", [{"capacity": 3, "preferences": [2, 1]}, {"capacity": 2, "preferences": [1, 2]}])
    run = cli("convert", write("s.json", {"1": [1, 2], "2": [2]}), "--receivers", labs)
    assert (run.json["capacities"], "go by each row's number" in run.err) == ({"1": 3, "2": 2}, True)


def test_long_numbers_are_likelier_ids_than_seats(answering):
    seats = "Cours,Idue,Effectif\nOak,28240,5\nElm,28240,3\nAsh,28391,4\n"
    assert answering("Ann,Oak,Elm\nBob,Elm,Ash\n", capacities=seats).json["capacities"] == {
        "Oak": 5,
        "Elm": 3,
        "Ash": 4,
    }


def test_no_command_is_offered_that_would_lose_a_choice_with_something_glued_to_it(cli, write):
    students = write("s.csv", "P1,3:E1,E2,E3\nP2,2:E2,E1,E3\nP3,2:E3,E2,E1\n")
    run = cli("convert", students, "--capacities", write("c.csv", "E1,2\nE2,1\nE3,1\n"), "--json")
    assert (run.json.get("command"), "'3:E1' is not" in run.json["error"]) == (None, True)


def test_seats_at_the_end_of_uneven_rows(answering):
    market = answering("A1,B1,B2\nA2,B2,B1\n", receivers="B1,A1,A2,2\nB2,A2,1\n").json
    assert (market["receivers"], market["capacities"]) == ({"B1": ["A1", "A2"], "B2": ["A2"]}, {"B1": 2, "B2": 1})


def test_shared_ranks_under_numbered_headers_are_no_names(answering):
    market = answering("id,Rg1,Rg2,Rg3\na,1.5,1.5,3\nb,3,1,2\n", capacities="1,4\n2,4\n3,4\n").json
    assert market["proposers"] == {"a": ["1", "2", "3"], "b": ["2", "3", "1"]}


def test_sides_that_only_the_corner_of_a_matrix_tells_are_assumed(answering):
    run = answering("Hospital,H1,H2\nD1,1,2\nD2,2,1\n")
    assert "the column 'Hospital' holds the receivers, and the headers the proposers" in run.err


def test_no_day_of_three_is_likelier_than_another(cli, write):
    rows = [f"{name},{day},Oak,Elm" for name in ("Ann", "Bob") for day in ("Mon", "Tue", "Wed")]
    asked = cli("convert", write("s.csv", "\n".join(["name,day,choice 1,choice 2", *rows])), "--json").json
    assert (asked["command"], "either: only rows with 'Mon' count" in asked["error"]) == (None, True)


def test_receivers_that_two_columns_of_numbers_name(answering):
    rows = ["2023001,1,2,1", "2023001,2,1,1", "2023002,1,1,2", "2023002,2,2,2", "2023003,1,1,1", "2023003,2,2,1"]
    seats = "school_id,subject_id,capacity\n1,1,2\n1,2,7\n2,1,3\n2,2,4\n"
    market = answering("\n".join(["student_id,rank,school_id,subject_id", *rows]), capacities=seats).json
    assert (market["proposers"]["2023001"], market["capacities"]["1 2"]) == (["2 1", "1 1"], 7)
