"""Tables whose plainest reading is wrong. Each is refused, and the advice then gives the right market."""

import re
import shlex

import pytest

LISTS = {"Ann": ["North", "South"], "Bob": ["South", "East"]}
STUDENTS = "student,choice 1,choice 2\nAnn,North,South\nBob,South,East\n"
SCHOOLS = "school,choice 1,choice 2\nNorth,Bob,Ann\nSouth,Ann,Bob\nEast,Bob,\n"


@pytest.fixture
def convert(cli, write):
    def run(students, *options, **others):
        files = [item for part, text in others.items() for item in (f"--{part}", write(f"{part}.csv", text).name)]
        return cli("convert", write("s.csv", students).name, "--receivers", write("r.csv", SCHOOLS), *files, *options)

    return run


def advice(run, option, value=r"\S+"):
    assert run.status == 2, run.out
    return shlex.split(re.search(rf"--{option} ('[^']+'|\w+={value})", run.err)[0])


@pytest.mark.parametrize(
    ("text", "columns"),
    [
        ("student,backup,preferred\nAnn,South,North\nBob,East,South\n", "preferred,backup"),
        ("student,reserve,wish\nAnn,South,North\nBob,East,South\n", "wish,reserve"),
        ("student,home school,wish,backup\nAnn,East,North,South\nBob,North,South,East\n", "wish,backup"),
    ],
)
def test_columns_that_may_not_be_in_order_are_asked_about(convert, text, columns):
    run = convert(text)
    assert (run.status, "--choice-columns" in run.err) == (2, True)
    assert convert(text, "--choice-columns", columns).json["proposers"] == LISTS


@pytest.mark.parametrize("header", ["wish,backup,otherwise", "wish,next most preferred,reserve"])
def test_columns_in_a_plausible_order_are_read(convert, header):
    assert (
        convert(f"student,{header}\nAnn,North,South,East\nBob,South,East,\n").json["proposers"]["Bob"] == LISTS["Bob"]
    )


@pytest.mark.parametrize(
    "header", ["ranking (worst to best)", "Least preferred first", "Schools, best last", "In increasing preference"]
)
def test_a_list_that_says_it_runs_backwards_is_refused(convert, header):
    run = convert(f'student,"{header}"\nAnn,South;North\nBob,East;South\n')
    assert (run.status, "worst first" in run.err) == (2, True), run.err


@pytest.mark.parametrize(
    "header", ["best to worst", "From most to least preferred", "Rank at least 2 schools, best first", "Your top 3"]
)
def test_a_list_that_runs_forwards_is_read(convert, header):
    assert convert(f'student,"{header}"\nAnn,North;South\nBob,South;East\n').json["proposers"] == LISTS


@pytest.mark.parametrize(
    ("header", "good", "bad"),
    [
        ("status", "offered", "Waitlisted"),
        ("status", "admitted", "not admitted"),
        ("status", "", "waiting list"),
        ("admitted", "yes", "no"),
        ("withdrawn", "FALSE", "TRUE"),
    ],
)
def test_a_pair_that_is_marked_as_void_is_not_taken_for_a_match(convert, header, good, bad):
    table = f"student,school,{header}\nAnn,North,{good}\nBob,South,{bad}\n"
    run = convert(STUDENTS, target=table)
    assert f"target.csv, line 3: {bad!r} in the column {header!r}" in run.err
    assert convert(STUDENTS, *advice(run, "ignore-column"), target=table).json["matching"]["Bob"] == "South"
    assert convert(STUDENTS, target=table.replace("South", "")).json["matching"] == {"Ann": "North", "Bob": None}


def test_a_withdrawn_wish_is_not_taken_for_a_wish(convert):
    table = "student,school,rank,status\nAnn,North,1,\nAnn,South,2,\nBob,South,1,\nBob,East,2,\n"
    assert "line 6: 'withdrawn'" in convert(table + "Ann,East,3,withdrawn\n").err
    assert convert(table).json["proposers"] == LISTS


def test_another_question_of_a_form_voids_nothing(convert):
    table = "student,choice 1,choice 2,Needs a bus?\nAnn,North,South,no\nBob,South,East,yes\n"
    assert convert(table).json["proposers"] == LISTS


@pytest.mark.parametrize("rows", ["Ann,North,South\nBob,South,East\n", "Ann: North, South\nBob: South, East\n"])
def test_a_title_over_no_header_costs_nobody_his_row(convert, rows):
    text = f"Wishes for 2026\n{rows}"
    run = convert(text, *advice(convert(text), "header", "yes"))
    assert (run.json["proposers"], "line 1: skipped as a title" in run.err) == (LISTS, True)


def test_a_header_that_explains_its_scale_is_asked_about(convert):
    text = "student,school,rank (5 = best)\nAnn,South,4\nAnn,North,5\nBob,South,5\nBob,East,4\n"
    assert convert(text, *advice(convert(text), "values", "scores")).json["proposers"] == LISTS


@pytest.mark.parametrize(
    "text", ["North,South,East\n2,1,3\n", "school,North,South,East\nseats,2,1,3\n", ",North,South,East\n0,2,1,3\n"]
)
def test_capacities_may_run_across(convert, text):
    assert convert(STUDENTS, capacities=text).json["capacities"] == {"North": 2, "South": 1, "East": 3}


@pytest.mark.parametrize(
    ("text", "words"),
    [
        ("Nort,South,East\n2,1,3\n", "did you mean 'North'"),
        ("NORTH,SOUTH,EAST\n2,1,3\n", "did you mean 'North'"),
        ("North,South,East\n,1,3\n", "column 1: a capacity is"),
        ("North,South,East\nn/a,1,3\n", "column 1: a capacity is"),
    ],
)
def test_no_receiver_is_lost_from_capacities_that_run_across(convert, text, words):
    assert words in convert(STUDENTS, capacities=text).err


def accepted(cli, *arguments):
    asked = cli("convert", *arguments, "--json")
    assert asked.status == 2
    return cli("convert", *arguments, "--accept", asked.json["accept"])


@pytest.mark.parametrize(
    ("seats", "expected"),
    [
        ("school,quota 1,quota 2\nNorth,1,2\nSouth,0,1\nEast,2,0\n", {"North": 3, "South": 1, "East": 2}),
        ("Schule,Mindestzahl,Höchstzahl\nNorth,1,3\nSouth,1,2\nEast,2,4\n", {"North": 3, "South": 2, "East": 4}),
        ("North,1,3\nSouth,1,2\nEast,2,4\n", {"North": 3, "South": 2, "East": 4}),
    ],
)
def test_the_likeliest_seats_among_several_columns(cli, write, seats, expected):
    run = accepted(cli, write("s.csv", STUDENTS), "--capacities", write("c.csv", seats))
    assert (run.json["capacities"], "added up" in run.err) == (expected, "quota" in seats)


def test_a_table_of_capacities_that_has_none_is_offered_as_a_bare_list(cli, write):
    run = accepted(cli, write("s.csv", STUDENTS), "--capacities", write("c.csv", "school\nNorth\nWest\nSouth\nEast\n"))
    assert (run.json["receivers"], "capacities" in run.json) == (["North", "West", "South", "East"], False)


@pytest.mark.parametrize(
    "text",
    [
        "Ann,132,North,South\nBob,321,South,East\n",
        "9b,Ann,North,South\n9b,Bob,South,East\n",
        "who,East_pts,North_pts,South_pts,East_pos,North_pos,South_pos\nAnn,70,50,60,,1,2\nBob,30,10,20,2,,1\n",
        "who,whom,round,rank\nAnn,North,a,1\nAnn,South,a,2\nBob,South,a,1\nBob,East,a,2\nAnn,South,b,1\nBob,East,b,1\n",
    ],
)
def test_the_names_of_the_receivers_show_where_the_lists_are(cli, write, text):
    files = write("s.csv", text), "--capacities", write("c.csv", "school,seats\nNorth,1\nSouth,1\nEast,2\n")
    run = cli("convert", *files)
    assert (accepted(cli, *files) if run.status else run).json["proposers"] == LISTS


def test_numbers_for_names_are_not_mended_by_partial_capacities(cli, write):
    run = cli("convert", write("s.csv", "Ann,1,2\nBob,2,1\n"), "--capacities", write("c.csv", "North,1\nSouth,2\n"))
    assert (run.status, "they are ranks or scores" in run.err, "--partial" in run.err) == (2, True, False)


def test_an_assumption_becomes_a_doubt_when_the_reading_fails(convert):
    table = "wer,wohin,stand\nAnn,South,ja\nBob,South,nein\n"
    doubt, header = convert(STUDENTS, "--json", target=table).json["doubts"]
    assert "could be a header or data" in header["question"]
    code = next(each["accept"] for each in doubt["candidates"] if "'ja'" in each["meaning"])
    assert convert(STUDENTS, "--accept", code, target=table).json["matching"] == {"Ann": "South", "Bob": None}


WEEK = """pupil,day,1st wish,2nd wish
Ann,mon,Judo,Choir
Ann,tue,Chess,Judo
Bob,mon,Choir,Chess
Bob,tue,Judo,Chess
Cy,mon,Chess,Choir
Cy,tue,Choir,Judo
"""


def answers(run):
    return {answer["meaning"]: answer["accept"] for doubt in run.json["doubts"] for answer in doubt["candidates"]}


@pytest.mark.parametrize("options", [(), ("--choice-columns", "3-4")])
def test_a_list_for_each_day_is_not_a_list_of_days(cli, write, options):
    command = "convert", write("s.csv", WEEK), *options, "--json"
    offered = answers(cli(*command))
    tuesday = cli(*command, "--accept", offered["only rows with 'tue' count"])
    assert tuesday.json["proposers"] == {"Ann": ["Chess", "Judo"], "Bob": ["Judo", "Chess"], "Cy": ["Choir", "Judo"]}
    week = cli(*command, "--accept", offered["every row counts"])
    assert (len(week.json["proposers"]), week.json["proposers"]["Bob mon"]) == (6, ["Choir", "Chess"])


def test_a_rule_for_repeated_answers_settles_which_list_counts(cli, write):
    run = cli("convert", write("s.csv", WEEK), "--repeated-answers", "keep-first")
    assert run.json["proposers"]["Ann"] == ["Judo", "Choir"]


@pytest.mark.parametrize("declared", [False, True])
@pytest.mark.parametrize("heading", ["{}", "Wie gern? [{}]"])
def test_ratings_in_any_words_lead_to_a_reading_that_orders_them(cli, write, tmp_path, heading, declared):
    clubs = ["Judo", "Choir", "Chess", "Drama"]
    rows = ["Ann,sehr,kaum,nie,nie", "Bob,kaum,kaum,nie,sehr", "Cy,nie,sehr,sehr,kaum"]
    table = write("s.csv", "\n".join([",".join(["Name", *map(heading.format, clubs)]), *rows]))
    seats = ("--capacities", write("c.csv", "".join(f"{club},2\n" for club in clubs))) * declared
    run = cli("convert", table, *seats, "--save-reading", saved := tmp_path / "r.toml")
    assert (run.status, "where the rating 'nie' stands" in run.err, "run:" in run.err) == (2, True, False)
    assert "state the answers, and then remove that key" in cli("convert", saved).err
    text = re.sub(r"\norder = .*", '\norder = [{ best = ["sehr", "kaum"], unacceptable = ["nie"] }]', saved.read_text())
    text = re.sub(r"(?ms)^unanswered.*?^\]", "", text)
    lists = cli("convert", write("r.toml", text), "--break-ties", "order").json["proposers"]
    assert lists == {"Ann": ["Judo", "Choir"], "Bob": ["Drama", "Judo", "Choir"], "Cy": ["Choir", "Chess", "Drama"]}


def test_a_column_that_names_a_choice_again_makes_no_ratings(cli, write):
    run = cli("convert", write("s.csv", "navn,valg a,valg b,fikk\na,X,Y,X\nb,Y,X,X\nc,X,Y,Y\nd,Y,X,Y\n"))
    assert (run.status, 'choices = ["valg a", "valg b"]' in run.err) == (2, True), run.err


def test_choices_that_are_filled_up_with_a_repeat_are_no_ratings(cli, write):
    table = write("s.csv", "name,choice 1,choice 2,choice 3\na,X,Y,Y\nb,Y,X,X\nc,Z,X,X\nd,Y,Z,X\n")
    assert cli("convert", table, "--repeats", "keep-first").json["proposers"]["c"] == ["Z", "X"]


def test_a_column_for_each_grade_gives_ties(cli, write):
    table = write("s.csv", "student,good fits,poor fits,taught before\nAnn,North;South,East,East\nBob,East,North,\n")
    files = table, "--receivers", write("r.csv", SCHOOLS)
    assert cli("convert", *files, "--save-reading", "r.toml").status == 2
    reading = table.with_name("r.toml")
    reading.write_text(re.sub(r"(?m)^break_ties.*", "", reading.read_text()))
    assert "'North' and 'South' are tied" in cli("convert", reading).err
    lists = accepted(cli, *files).json["proposers"]
    assert lists == {"Ann": ["North", "South", "East"], "Bob": ["East", "North"]}
    assert "are not tied" in cli("convert", *files, "--choice-columns", "proposers=2-3").err


def test_tied_cells_need_a_separator(cli, write):
    write("s.csv", STUDENTS)
    run = cli("convert", write("r.toml", '[proposers]\nfile = "s.csv"\nwho = [1]\nchoices = [2, 3]\ntied = true\n'))
    assert (run.status, "'tied' goes with 'separator'" in run.err) == (2, True)


def test_a_slip_in_a_name_of_two_words_is_named_at_once(cli, write):
    mentees = write("s.csv", "Al Roe,Cy Poe,Di Low\nBo Fay,Di Low,Cyy Poe\nEd Kim,Cy Poe,Di Low\n")
    command = "convert", mentees, "--receivers", write("r.csv", "Cy Poe,Al Roe,Bo Fay\nDi Low,Bo Fay,Ed Kim\n")
    asked = cli(*command, "--json").json
    (doubt,) = asked["doubts"]
    assert ("did you mean 'Cy Poe'" in doubt["question"], asked["command"]) == (True, None)
    assert cli(*command, "--accept", doubt["candidates"][0]["accept"]).json["proposers"]["Bo Fay"] == [
        "Di Low",
        "Cy Poe",
    ]


@pytest.mark.parametrize("brackets", ["{}", "()", "「」", "«»"])
def test_each_name_of_a_list_may_stand_in_brackets(convert, brackets):
    cells = {who: " ".join(name.join(brackets) for name in names) for who, names in LISTS.items()}
    text = "student,wishes\n" + "".join(f"{who},{cell}\n" for who, cell in cells.items())
    assert convert(text).json["proposers"] == LISTS


def test_brackets_round_only_some_names_of_a_list_are_not_dropped(convert):
    run = convert("student,wishes\nAnn,North;(South)\nBob,South;East\n")
    assert (run.status, "'(South)'" in run.err) == (2, True), run.err


def test_partial_capacities_are_not_advised_when_nobody_listed_has_seats(cli, write):
    run = cli("convert", write("s.csv", STUDENTS), "--capacities", write("c.csv", "room,seats\nLab,2\nHall,1\n"))
    assert (run.status, "--partial-capacities" in run.err) == (2, False)


def test_seats_may_stand_before_the_names_with_no_header(cli, write):
    files = write("s.csv", "A,1,2\nB,3,1\nC,2,\n"), "--receivers", write("r.csv", "2,1,B,A\n2,2,C,A\n1,3,B,\n")
    market = accepted(cli, *files).json
    assert (market["receivers"]["2"], market["capacities"]) == (["C", "A"], {"1": 2, "2": 2, "3": 1})


@pytest.mark.parametrize("word", ["0", "ohne Platz"])
def test_a_result_may_have_its_own_word_for_unmatched(cli, write, word):
    target = write("t.csv", f"student,school\nAnn,North\nBob,{word}\n")
    run = accepted(cli, write("s.csv", STUDENTS), "--receivers", write("r.csv", SCHOOLS), "--target", target)
    assert run.json["matching"] == {"Ann": "North", "Bob": None}


@pytest.mark.parametrize("header", ["Name,Country,Pref1,Pref2,Friend", "Nimi,Maa,1. toive,2. toive,Kaveri"])
def test_a_column_of_friends_does_not_displace_the_names(cli, write, header):
    rows = ["Ann,NL,North,South,Bob", "Bob,DE,South,East,Ann", "Cy,FI,East,North,Di", "Di,FI,North,East,Cy"]
    table, seats = write("s.csv", "\n".join([header, *rows])), write("c.csv", "North,2\nSouth,1\nEast,1\n")
    lists = cli("convert", table, "--capacities", seats).json["proposers"]
    assert lists == {**LISTS, "Cy": ["East", "North"], "Di": ["North", "East"]}


def test_a_result_that_needs_more_seats_asks_for_them(cli, write):
    command = "convert", write("s.csv", STUDENTS), "--target", write("t.csv", "student,school\nAnn,South\nBob,South\n")
    assert "give them with --capacities" in cli(*command).err
    assert cli(*command, "--capacities", write("c.csv", "North,1\nSouth,2\nEast,1\n")).status == 0
