"""Workbooks and documents, none of whose sheets or keys may be lost."""

from itertools import product

import pytest
from untidy import workbook

LISTS = {"Ann": ["Oak", "Elm"], "Bob": ["Elm", "Oak"], "Cy": ["Oak"]}
THEIRS = {"Oak": ["Bob", "Cy", "Ann"], "Elm": ["Ann", "Bob"]}
SEATS = {"Oak": 2, "Elm": 3}
MARKET = {"proposers": LISTS, "receivers": THEIRS, "capacities": SEATS}
STUDENTS = [["student", "choice 1", "choice 2"], *([name, *row] for name, row in LISTS.items())]


def forms(lists, seats=None):
    fields = {name: {"ranking": row} | ({"places": seats[name]} if seats else {}) for name, row in lists.items()}
    plain = {name: {"capacity": seats[name], "preferences": row} for name, row in lists.items()} if seats else lists
    return [plain, fields, [{"name": name, **record} for name, record in fields.items()]]


def accepted(cli, *command):
    asked = cli("convert", *command, "--json")
    assert asked.status == 2, asked.out
    return cli("convert", *command, "--accept", asked.json["accept"])


@pytest.fixture
def book(tmp_path):
    return lambda **sheets: workbook(tmp_path / "book.xlsx", **sheets).name


@pytest.mark.parametrize(("students", "schools"), list(product(forms(LISTS), forms(THEIRS, SEATS))))
def test_each_side_of_a_document_may_have_its_own_form(cli, write, students, schools):
    assert cli("convert", write("m.json", {"students": students, "schools": schools})).json == MARKET
    assert cli("convert", write("s.json", students), "--receivers", write("r.json", schools)).json == MARKET


@pytest.mark.parametrize(("students", "labs"), list(product(forms(LISTS), forms(THEIRS, SEATS)[1:])))
def test_records_under_an_unknown_key_are_asked_about(cli, write, students, labs):
    assert accepted(cli, write("m.json", {"students": students, "labs": labs})).json == MARKET


def test_two_sides_under_unknown_keys_are_not_two_records(cli, write):
    path = write("m.json", {"mentees": {"1": [1, 2], "2": [2]}, "mentors": {"1": [1], "2": [2, 1]}})
    assert accepted(cli, path).json == {
        "proposers": {"1": ["1", "2"], "2": ["2"]},
        "receivers": {"1": ["1"], "2": ["2", "1"]},
    }


def test_numbers_by_name_are_a_matrix(cli, write):
    scores = write("s.json", {"Ann": {"Oak": 9, "Elm": 4}, "Bob": {"Oak": 2, "Elm": 7}, "Cy": {"Oak": 5}})
    assert cli("convert", scores, "--values", "scores", "--rows", "proposers").json["proposers"] == LISTS


@pytest.mark.parametrize("title", ["Labs", "Sheet2"])
def test_a_sheet_with_a_row_for_each_receiver_is_asked_about(cli, book, title):
    path = book(Students=STUDENTS, **{title: [["lab", "seats"], *SEATS.items()]})
    assert accepted(cli, path).json["capacities"] == SEATS
    run = cli("convert", path, "--receivers", f"{path}:{title}")
    assert (run.json["capacities"], "not read" in run.err) == (SEATS, False)


def test_other_sheets_get_a_note(cli, book):
    run = cli("convert", book(Students=STUDENTS, Raw=STUDENTS + STUDENTS[1:], Notes=[["Ask Ann"], ["Oak is full"]]))
    assert (run.json["proposers"], run.err.count("is not read")) == (LISTS, 2)


def test_sheets_whose_titles_say_nothing_take_one_round(cli, book):
    path = book(Schulen=[["Schule", "Plätze"], *SEATS.items()], Schüler=STUDENTS)
    assert accepted(cli, path).json == {**MARKET, "receivers": [*SEATS]}


def test_lists_and_seats_under_keys_of_their_own(cli, write):
    document = {"students": [*LISTS], "student_prefs": LISTS, "school_prefs": THEIRS, "quota": SEATS, "year": 2026}
    run = cli("convert", write("m.json", document))
    assert (run.json, run.err.count("is not read")) == (MARKET, 2)


def test_a_slip_in_a_key_of_our_own_form_stays_an_error(cli, write):
    run = cli("convert", write("m.json", {"proposers": LISTS, "recievers": THEIRS}))
    assert (run.status, "did you mean 'receivers'" in run.err) == (2, True)


def test_seats_come_with_the_receivers(cli, write, book):
    cli("convert", write("whole.json", MARKET), "-o", "whole.csv")
    schools = [["school", "choice 1", "choice 2", "choice 3"], *([name, *row] for name, row in THEIRS.items())]
    for path in ("whole.json", "whole.csv", book(Schools=schools, Seats=[["school", "seats"], *SEATS.items()])):
        assert cli("convert", write("s.json", LISTS), "--receivers", path).json == MARKET
        other = cli("convert", "s.json", "--receivers", path, "--capacities", write("c.json", {"Oak": 5, "Elm": 4}))
        assert other.json["capacities"] == {"Oak": 5, "Elm": 4}


def test_records_within_records_are_entries_of_a_list(cli, write):
    entries = {name: [{"school": w, "rank": k} for k, w in enumerate(row, 1)][::-1] for name, row in LISTS.items()}
    records = [{"name": name, "applications": row} for name, row in entries.items()]
    assert cli("convert", write("s.json", records)).json["proposers"] == LISTS
    run = cli("convert", write("s.json", [{**each, "tags": ["x"]} for each in records]), "--choice-columns", "2")
    assert (run.status, "nested too deeply" in run.err) == (2, True)


@pytest.mark.parametrize("titles", [("", ""), ("Students\n", "Schools\n")])
@pytest.mark.parametrize("line", [lambda name, row: ",".join([name, *row]), lambda n, row: f"{n}: {', '.join(row)}"])
def test_two_tables_with_a_blank_row_between(cli, write, titles, line):
    tables = ("".join(f"{line(*pair)}\n" for pair in lists.items()) for lists in (LISTS, THEIRS))
    path = write("m.txt", "\n".join(map(str.__add__, titles, tables)))
    assert accepted(cli, path).json == {"proposers": LISTS, "receivers": THEIRS}
    assert cli("convert", path, "--save-reading", "r.toml").status == 2
    assert cli("convert", "r.toml").json == {"proposers": LISTS, "receivers": THEIRS}


@pytest.mark.parametrize("text", ["1,2,1\n2,1,3\n\n3,1,2\n4,3,2\n", "a,X,Y\nb,Y,X\n\nc,X,Y\nd,Y,X\n"])
def test_a_blank_row_within_one_table_makes_no_difference(cli, write, text):
    assert len(cli("convert", write("m.csv", text), "--layout", "choices").json["proposers"]) == 4


@pytest.mark.parametrize("rows", ["[3]", "[9, 12]", "[2, 1]", "[1, 2, 3]"])
def test_rows_that_hold_no_table(cli, write, rows):
    write("s.csv", "name,wish\nAnn,Oak\nBob,Oak\n")
    run = cli("convert", write("r.toml", f'[proposers]\nfile="s.csv"\nwithin={rows}\nwho=[1]\nchoices=[2]'))
    assert (run.status, "within" in run.err or "the table is empty" in run.err) == (2, True)


@pytest.mark.parametrize("counts", ["3", "3 3"])
def test_two_tables_under_a_line_that_counts_their_rows(cli, write, counts):
    path = write("m.txt", f"{counts}\n1 2 3\n1 3 2\n3 1 2\n2 3 1\n2 1 3\n3 2 1\n")
    advice = ["--format", "table"] * ("--format table" in cli("convert", path).err)
    market = accepted(cli, path, *advice).json
    assert (market["proposers"]["3"], market["receivers"]["1"]) == ([*"312"], [*"231"])


def test_seats_above_the_lists(cli, write):
    market = accepted(cli, write("m.txt", "Oak,2\nElm,3\nAnn,Oak,Elm\nBob,Elm,Oak\nCy,Oak\n")).json
    assert market == {**MARKET, "receivers": [*SEATS]}


@pytest.mark.parametrize(("his", "hers"), [("abc", "XYZ"), ("123", "123")])
@pytest.mark.parametrize("pair", ['"{},{}"', "{1}/{0}"])
def test_both_sides_ranks_in_each_cell(cli, write, his, hers, pair):
    ranks = [[(1, 3), (2, 1), (3, 1)], [(1, 1), (3, 2), (2, 2)], [(1, 2), (2, 3), (3, 3)]]
    rows = [",".join([name, *(pair.format(*both) for both in row)]) for name, row in zip(his, ranks, strict=True)]
    market = accepted(cli, write("m.csv", "\n".join([",".join(["", *hers]), *rows]))).json
    assert market["proposers"][his[1]] == [hers[0], hers[2], hers[1]]
    assert market["receivers"][hers[0]] == [his[1], his[2], his[0]]


def test_a_count_that_the_rows_exceed_has_no_likeliest_answer(cli, write):
    asked = cli("convert", write("m.txt", "2\n1 2 3\n3 2 1\n3\n1 2\n2 1\n1 2\n"), "--json").json
    assert (asked["command"], "a second table" in asked["error"]) == (None, True)


def test_an_empty_table_beside_another(cli, write):
    assert cli("convert", write("m.json", {"proposers": [{}], "data": [{"name": "Oak"}]})).status == 2


def test_arrays_side_by_side_are_a_table_for_each_side(cli, write):
    schools = {"schoolList": [*SEATS], "quota": [*SEATS.values()]}
    path = write("m.json", {**schools, "studentList": [*LISTS], "choices": [*LISTS.values()]})
    assert cli("convert", path).json == {**MARKET, "receivers": [*SEATS]}
    uneven = cli("convert", write("m.json", {**schools, "score": [7, 8, 9]}))
    assert (uneven.status, "unknown top-level key 'schoolList'" in uneven.err) == (2, True)


@pytest.mark.parametrize("column", [list, lambda cells: dict(enumerate(cells))])
def test_a_table_that_pandas_saved_by_columns(cli, write, column):
    columns = {"name": ["Ann", "Bob"], "choice 1": ["Oak", "Elm"], "choice 2": ["Elm", "Oak"]}
    path = write("s.json", {key: column(cells) for key, cells in columns.items()})
    assert cli("convert", path).json["proposers"] == {"Ann": ["Oak", "Elm"], "Bob": ["Elm", "Oak"]}


def test_a_second_table_with_no_blank_row_above_its_header(cli, write):
    market = accepted(cli, write("m.csv", "man,pref 1,pref 2\n1,1,2\n2,2,1\nwoman,pref 1,pref 2\n1,2,1\n2,1,2\n")).json
    assert (market["proposers"]["1"], market["receivers"]["1"]) == (["1", "2"], ["2", "1"])


def test_a_side_with_its_seats_under_one_key_and_its_lists_under_another(cli, write):
    schools = [{"name": name, "seats": count} for name, count in SEATS.items()]
    assert (
        accepted(cli, write("m.json", {"students": LISTS, "schools": schools, "school_prefs": THEIRS})).json == MARKET
    )


def test_a_side_that_is_no_table_does_not_make_the_other_the_proposers(cli, write):
    run = cli("convert", write("m.json", {"mentees": {**LISTS, "Di": None}, "mentors": THEIRS}))
    assert (run.status, "unknown top-level key 'mentees'" in run.err) == (2, True)


def test_a_table_under_a_key_that_nothing_reads_stands_with_the_verdict(cli, write):
    path = write("m.json", {"students": LISTS, "schools": THEIRS, "forbidden": {"Ann": ["Oak"], "Bob": []}})
    assert "assumed: m.json: nothing reads the key 'forbidden'" in accepted(cli, path.name).err


def test_seats_by_name_come_with_receivers_that_are_records(cli, write):
    schools = write("r.json", {"schools": forms(THEIRS)[2], "capacities": SEATS})
    assert cli("convert", write("s.json", LISTS), "--receivers", schools).json == MARKET


def test_pairs_that_are_stated_to_be_scores_are_not_read_as_ranks(cli, write):
    path = write("m.csv", ',X,Y\na,"1,2","2,1"\nb,"2,1","1,2"\n')
    assert accepted(cli, path).json["proposers"]["a"] == ["X", "Y"]
    assert accepted(cli, path, "--receivers", path).json == accepted(cli, path).json
    assert accepted(cli, path, "--values", "scores,scores").json["proposers"]["a"] == ["Y", "X"]
