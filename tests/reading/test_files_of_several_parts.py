"""Workbooks and documents, none of whose sheets or keys may be lost."""

from itertools import product

import openpyxl
import pytest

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
    def save(**sheets):
        workbook = openpyxl.Workbook()
        for title, rows in sheets.items():
            sheet = workbook.create_sheet(title)
            for row in rows:
                sheet.append(row)
        workbook.save(tmp_path / "book.xlsx")
        return "book.xlsx"

    return save


@pytest.mark.parametrize(("students", "schools"), list(product(forms(LISTS), forms(THEIRS, SEATS))))
def test_each_side_of_a_document_may_have_its_own_form(cli, write, students, schools):
    assert cli("convert", write("m.json", {"students": students, "schools": schools})).json == MARKET
    assert cli("convert", write("s.json", students), "--receivers", write("r.json", schools)).json == MARKET


@pytest.mark.parametrize(("students", "labs"), list(product(forms(LISTS), forms(THEIRS, SEATS)[1:])))
def test_records_under_an_unknown_key_are_asked_about(cli, write, students, labs):
    assert accepted(cli, write("m.json", {"students": students, "labs": labs})).json == MARKET


def test_two_sides_under_unknown_keys_are_not_two_records(cli, write):
    run = cli("convert", write("m.json", {"mentees": {"1": [1, 2], "2": [2]}, "mentors": {"1": [1], "2": [2, 1]}}))
    assert (run.status, "unknown top-level key 'mentees'" in run.err) == (2, True)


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
