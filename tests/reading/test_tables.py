"""Tables, workbooks, and the text forms of algmatch and PrefLib."""

import csv
import datetime
import unicodedata

import pytest
from hypothesis import given
from hypothesis import strategies as st
from untidy import workbook

import matchproof
from matchproof.market.formats.markets import market_document
from matchproof.reading.tables import delimited

LISTS = {"a": ["Y", "Xé"], "b": ["Xé", "Y"], "c": ["Y"]}
TABLES = {
    "choices": ("name,choice 1,choice 2\na,Y,Xé\nb,Xé,Y\nc,Y,\n", []),
    "long": ("who,whom,rank\na,Xé,2\na,Y,1\nb,Xé,1\nb,Y,2\nc,Y,1\n", []),
    "long scores": ("student,school,score\na,Xé,0.5\na,Y,1.5\nb,Xé,3\nb,Y,2\nc,Y,1\nc,Xé,0\n", []),
    "scores": ("student,Xé,Y\na,0.25,0.5\nb,10,9.5\nc,0,1\n", ["--values", "scores"]),
    "ranks by column": (",a,b,c\nXé,2,1,\nY,1,2,1\n", ["--values", "ranks", "--rows", "receivers"]),
}
HABITS = {
    "clean": str.encode,
    "byte-order mark": lambda text: text.encode("utf-8-sig"),
    "utf-16 with tabs": lambda text: text.replace(",", "\t").encode("utf-16"),
    "code page": lambda text: text.encode("cp1252"),
    "decomposed": lambda text: unicodedata.normalize("NFD", text).encode(),
    "decimal commas": lambda text: text.replace(",", ";").replace(".", ",").encode(),
    "sep line": lambda text: ("sep=|\n" + text.replace(",", "|")).encode(),
    "spaces": lambda text: text.replace(",", " , ").replace("\n", "\u00a0\n").encode(),
    "quoted and padded": lambda text: "\n".join(
        '"' + row.replace(",", '" , "') + '"' for row in text.splitlines()
    ).encode(),
    "blank rows": lambda text: ("\n" + text.replace("\n", "\r\n,,\r\n\r\n")).encode(),
    "title": lambda text: ("Preferences for spring,,\n\n" + text).encode(),
    "margin": lambda text: "".join(f",{row},\r" for row in text.splitlines()).encode(),
}


@pytest.mark.parametrize("habit", HABITS)
@pytest.mark.parametrize("layout", TABLES)
def test_each_layout_however_it_is_saved(cli, write, layout, habit):
    text, options = TABLES[layout]
    run = cli("convert", write("lists.csv", HABITS[habit](text)), *options)
    assert (run.status, run.json["proposers"]) == (0, LISTS)


@pytest.mark.parametrize(
    "text",
    [
        "a,Y,Xé\nb,Xé,Y\nc,Y\n",
        "2nd,1st,Student ID\nXé,Y,a\nY,Xé,b\n,Y,c\n",
        ",name,0,1\n0,a,Y,Xé\n1,b,Xé,Y\n2,c,Y,\n",
        "name,choices\na,Y,Xé\nb,Xé,Y\nc,Y\n",
        "Rank,School,Student\n1,Y,a\n2,Xé,a\n1,Xé,b\n2,Y,b\n1,Y,c\n",
    ],
)
def test_other_arrangements_of_columns(cli, write, text):
    assert cli("convert", write("lists.csv", text)).json["proposers"] == LISTS


@pytest.mark.parametrize(
    ("text", "options", "words"),
    [
        ("student,X,Y\na,1,2\nb,2,1\n", [], "--values"),
        (",X,Y\na,1,2\nb,2,1\n", ["--values", "ranks"], "--rows"),
        ("id,1,2\n1,1,2\n2,2,1\n", [], "--layout choices"),
        ("a,X,1\na,Y,2\n", [], "--values"),
        ("Teilnehmer,Wunsch,Ersatz\na,X,Y\nb,Y,X\n", [], "--header"),
        ("My market\na,X,Y\nb,Y,X\n", [], "--header"),
        ("name,age,choice 1\na,20,X\n", [], "--ignore-column 'age'"),
        ("student,X,Y\na,1,1\n", ["--values", "ranks"], "line 2: 'X' and 'Y' are tied"),
        ("student,X,Y\na,0,1\n", ["--values", "ranks"], "a rank of 0 or less could mean two things"),
        ("student,X,Y\na,1,2\nb,tbc,1\n", ["--values", "scores"], "line 3, column 2: 'tbc' is not a number"),
        ("student,X,X\na,1,2\n", ["--values", "scores"], "'X' already"),
        ("student,X\na,1,2\n", ["--values", "scores"], "beyond"),
        ("name,choice 1\na,X\na,Y\n", [], "line 3: 'a' already has a row"),
        ("name,choice 1\n,X\n", [], "line 2: the column 'name' should hold a name"),
        ("who,whom,rank\na,X,1\na,X,2\n", [], "--repeats"),
        ('name,choice 1\na,"X\nb,Y\n', [], "quotation mark"),
        ("a/X/Y\nb/Y/X\n", [], "--delimiter"),
        ("name,choice 1\n", [], "nobody under this header"),
        ("student,X\na,1\nTotal,1\n", ["--values", "scores"], "row of totals"),
        ("student,Option 1,Option 2\na,2,1\n", [], "--values"),
    ],
)
def test_an_ambiguous_or_broken_table_says_what_it_needs(cli, write, text, options, words):
    run = cli("convert", write("lists.csv", text), *options)
    assert run.status == 2
    assert "lists.csv" in run.err
    assert words in run.err


def test_names_that_sound_like_headers_are_still_names(cli, write):
    read = cli("convert", write("lists.csv", "a,North,West Point\nb,West Point,Market Place,North\n")).json
    assert read["proposers"] == {"a": ["North", "West Point"], "b": ["West Point", "Market Place", "North"]}


def test_a_market_from_a_file_for_each_part(cli, write):
    command = [
        "convert",
        write("m.csv", "1.0,X,Y\n2.0,Y,X\n"),
        "--receivers",
        write("w.tsv", "\t1\t2\nX\t5\t7\nY\t2\t\n"),
    ]
    command += ["--values", ",scores", "--capacities", write("c.csv", "Seats;School\n2,0;X\n")]
    assert cli(*command, "--target", write("t.csv", "school,student\nX,1\nX,2\nY,\n")).json == {
        "proposers": {"1": ["X", "Y"], "2": ["Y", "X"]},
        "receivers": {"X": ["2", "1"], "Y": ["1"]},
        "capacities": {"X": 2, "Y": 1},
        "matching": {"1": "X", "2": "X"},
    }
    complaint = cli(*command, "--target", write("t.csv", "1,X\n2,y\n")).err
    assert "t.csv, line 2: 'y' is not a receiver; did you mean 'Y'?" in complaint


def test_a_workbook_with_a_sheet_a_side(cli, tmp_path):
    students = [["Round one"], [], ["id", "first", "second"], [1, "X", "Y"], [2.0, "Y"]]
    schools = [["school", "capacity", "choice 1", "choice 2"], ["X", 2, 2, 1], ["Y", 1, 1]]
    path = workbook(tmp_path / "m.xlsx", Schools=schools, Students=students, Notes=[["draft"]], Matching=[[1, "X"]])
    run = cli("convert", path)
    assert run.json == {
        "proposers": {"1": ["X", "Y"], "2": ["Y"]},
        "receivers": {"X": ["2", "1"], "Y": ["1"]},
        "capacities": {"X": 2, "Y": 1},
        "matching": {"1": "X", "2": None},
    }
    assert "'Notes' is not read" in run.err
    unnamed = workbook(tmp_path / "u.xlsx", One=students, Two=schools)
    assert "u.xlsx:One' as MARKET" in cli("convert", unnamed).err
    assert cli("convert", f"{unnamed}:One", "--receivers", f"{unnamed}:Two").json["receivers"] == run.json["receivers"]


@pytest.mark.parametrize(
    ("cell", "words"), [("=A1", "no saved result"), (datetime.date(2020, 3, 1), "date"), ("#N/A", "error")]
)
def test_cells_that_have_lost_their_text_are_refused(cli, tmp_path, cell, words):
    run = cli("convert", workbook(tmp_path / "m.xlsx", One=[["name", "choice 1"], ["a", cell]]))
    assert run.status == 2
    assert "cell B2" in run.err
    assert words in run.err


def test_a_file_that_is_no_workbook(cli, write):
    assert "not an xlsx workbook" in cli("convert", write("m.xlsx", "a,X\n")).err


def test_lists_written_as_csv_stay_text(cli, write, tmp_path):
    names = ["=1+1", "+x", "-2", "@SUM(A1)", "\t=x", "007", "1e5", "1-2", "MAR1", "TRUE", "'=x"]
    market = {"proposers": {name: ["=X"] for name in names}, "matching": {"007": "=X"}}
    assert cli("force", write("m.json", market), "--lists", "lists.csv").status == 0
    with (tmp_path / "lists.csv").open(encoding="utf-8-sig", newline="") as file:
        rows = list(csv.reader(file))
    assert [row[1] for row in rows[1:]] == [f"'{name}" for name in [*names, "=X"]]
    assert not [cell for row in rows for cell in row if cell.startswith(("=", "+", "-", "@", "\t"))]
    assert list(cli("convert", "lists.csv").json["proposers"]) == names
    assert cli("check", "lists.csv").status == 0


@given(st.lists(st.text("'=,;\"\t\n\r .01aé#", min_size=1).filter(str.strip), min_size=1, max_size=4, unique=True))
def test_any_names_survive_csv(tmp_path_factory, names):
    document = {"proposers": dict.fromkeys(names, names), "receivers": dict.fromkeys(names, names)}
    for suffix in ("csv", "tsv"):
        path = tmp_path_factory.getbasetemp() / f"names.{suffix}"
        matchproof.convert(document, path)
        assert market_document(matchproof.load(path)) == document


def test_algmatch_text(cli, write):
    hospitals = cli("convert", write("hr.txt", "2 1\n1 1\n2 1\n1 2 (2 1)\n"), "--break-ties", "order").json
    assert (hospitals["receivers"], hospitals["capacities"]) == ({"1": ["2", "1"]}, {"1": 2})
    assert cli("convert", write("sm.txt", "2 1\n1 1\n2 1\n1 2 1\n")).json["receivers"] == {"1": ["2", "1"]}
    unclear = write("unclear.txt", "3 1\n1 1\n2 1\n3 1\n1 2 1\n")
    assert "--format algmatch-hr" in cli("convert", unclear).err
    assert cli("convert", unclear, "--format", "algmatch-hr").json["receivers"] == {"1": ["1"]}
    assert "promise 2 + 2" in cli("convert", write("short.txt", "2 2\n1 1\n")).err


def test_preflib(cli, write):
    head = "# NUMBER VOTERS: 3\n# ALTERNATIVE NAME 1: X: east\n# ALTERNATIVE NAME 2: Y\n# ALTERNATIVE NAME 3: Z\n"
    path = write("votes.soi", head + "2: 2,1\n1: 1\n")
    assert cli("convert", path).json == {
        "proposers": {"1": ["Y", "X: east"], "2": ["Y", "X: east"], "3": ["X: east"]},
        "receivers": ["X: east", "Y", "Z"],
    }
    assert cli("convert", path, "--receivers", path).json["receivers"] == {
        "X: east": ["2", "1"],
        "Y": ["2", "1"],
        "Z": ["1"],
    }
    for body, words in (
        ("2: 2,1\n", "NUMBER VOTERS"),
        ("3: 4\n", "line 5: '4'"),
        ("3: {1,2}\n", "tied"),
        ("99999999999: 1\n", "limit"),
    ):
        assert words in cli("convert", write("bad.soi", head + body)).err


@given(
    st.lists(
        st.sampled_from(["a", "é", "long name ", "1.0", " ", '"a"', '"', ",", ",", "\n", "\r\n", "\r"]), min_size=1
    )
)
def test_the_quick_way_through_a_large_file_gives_the_same_cells(pieces):
    def rows(large):
        with pytest.MonkeyPatch.context() as patch:
            patch.setattr(delimited, "_LARGE", large)
            try:
                table = delimited.parse_delimited("".join(pieces), "m.csv", ",")
            except matchproof.InputError as error:
                return str(error)
        return [table.row(row) for row in range(len(table))]

    assert rows(0) == rows(10**9)
