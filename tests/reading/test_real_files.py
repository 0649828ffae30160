"""Miniatures of the files that people who run allocations have, and other files of each kind."""

import datetime
import shlex
from pathlib import Path

import openpyxl
import pytest

INPUTS = Path(__file__).parent / "inputs"
USUAL = {"s1": "B", "s2": "A", "s3": "C"}
CROWDED = {"s1": "A", "s2": "B", "s3": "A"}
LISTS = {"s1": ["A", "B", "C"], "s2": ["A", "C", "B"], "s3": ["C", "A", "B"]}
BOTH = "students.csv --receivers projects.csv"
PROJECTS = INPUTS / "form-grid" / "projects.csv"


@pytest.fixture
def run_in(cli, monkeypatch):
    def run(folder, command):
        monkeypatch.chdir(INPUTS / folder)
        return cli(*shlex.split(command), "--json")

    return run


@pytest.mark.parametrize(
    ("folder", "files", "matching"),
    [
        ("capacity-heading", BOTH, CROWDED),
        ("semicolon-in-cell", BOTH, USUAL),
        ("date-column", "answers.xlsx --receivers projects.csv", USUAL),
        ("form-grid", "answers.csv --receivers projects.csv", USUAL),
        ("list-in-cell", BOTH, USUAL),
        ("column-per-agent", BOTH, USUAL),
        ("colon-lists", "students.txt --receivers projects.txt", USUAL),
        ("space-lists", "students.txt --receivers projects.txt", USUAL),
        ("na-padding", "s.csv --receivers c.csv", {"s1": "A", "s2": None, "s3": "B"}),
        ("count-lines", "market.txt", {"1": None, "2": "2", "3": "1", "4": "1"}),
    ],
)
def test_the_names_settle_it(run_in, folder, files, matching):
    assert run_in(folder, f"solve {files}").json["matching"] == matching


@pytest.mark.parametrize(
    "path",
    [
        "semicolon-in-cell/students.csv",
        "date-column/answers.xlsx",
        "form-grid/answers.csv",
        "list-in-cell/students.csv",
        "column-per-agent/students.csv",
        "colon-lists/students.txt",
        "space-lists/students.txt",
    ],
)
def test_one_side_alone_reads_the_same(cli, path):
    assert cli("convert", INPUTS / path).json["proposers"] == LISTS


def test_results_in_either_order_and_with_extra_columns(run_in):
    assert run_in("reversed-pairs", "check p.csv --receivers r.csv --target pairs.csv").json["stable"]
    assert run_in("ignore-column-everywhere", f"check {BOTH} --target result.csv").json["unique"]


def test_scores_of_zero_are_counted_and_can_be_kept(run_in):
    command = "solve p.csv --receivers r.csv --values scores --rows proposers,receivers"
    run = run_in("zero-utility", command)
    assert "p.csv: read 1 score of 0 or less as unacceptable; to keep them, pass --keep-zero-scores" in run.err
    assert run.json["matching"] == {"s1": "A", "s2": None}
    run = run_in("zero-utility", f"{command} --keep-zero-scores")
    assert (run.json["matching"], "unacceptable" in run.err) == ({"s1": "A", "s2": "B"}, False)


@pytest.mark.parametrize(
    ("folder", "command", "words"),
    [
        ("rank-pair-cells", "convert ../zero-utility/p.csv --receivers both.csv", "give this file as MARKET"),
        ("rank-pair-cells", "convert both.csv --rows proposers", "both sides' ranks in one cell"),
        ("supervisor-limits", "solve students.csv --receivers supervisors.csv --capacities projects.csv", "shared by"),
        ("supervisor-limits", "solve students.csv --receivers supervisors.csv", "shared by"),
        (
            "supervisor-limits",
            "solve students.csv --receivers project_lists.csv --capacities supervisors.csv",
            "shared",
        ),
        ("workbooks", "convert merged_matrix.xlsx --values ranks", "'X' and 'Y' are tied"),
        ("capacity-heading", "solve projects.csv --receivers students.csv", "a proposer takes one partner"),
        ("supervisor-limits", "solve students.csv --receivers projects.csv", "nothing says how the receivers rank"),
    ],
)
def test_what_is_not_supported_is_named(run_in, folder, command, words):
    run = run_in(folder, command)
    assert run.status == 2
    assert words in run.json["error"]


def test_workbooks(run_in):
    assert run_in("workbooks", "convert date_other.xlsx:Students").json["proposers"] == {
        "a": list("XY"),
        "b": list("YX"),
    }
    assert run_in("workbooks", "convert date_other.xlsx").status == 0
    assert "sheet 'Matching': this sheet is hidden" in run_in("workbooks", "convert hidden_matching.xlsx").err


def test_a_name_merged_down_its_rows_and_a_forms_own_dates(cli, tmp_path):
    book = openpyxl.Workbook()
    for row in (
        ["who", "whom", "rank", "Sent"],
        ["a", "Y", 1, datetime.date(2025, 3, 4)],
        [None, "X", 2],
        ["b", "X", 1],
    ):
        book.active.append(row)
    book.active.merge_cells("A2:A3")
    book.save(tmp_path / "m.xlsx")
    assert cli("convert", "m.xlsx").json["proposers"] == {"a": ["Y", "X"], "b": ["X"]}


@pytest.mark.parametrize(
    "text",
    [
        "ID,Start time,Email,Name,Order the projects\n1,3/4/25 9:00:07,x@uni.edu,s1,A;B;C;\n"
        "2,3/4/25 9:01:07,y@uni.edu,s2,A;C;B;\n3,3/4/25 9:02:07,z@uni.edu,s3,C;A;B;\n",
        "Timestamp,Who are you?,Top 3 [1st choice],Top 3 [2nd choice],Top 3 [3rd choice],Anything else?\n"
        '2025/03/04 9:00:00 AM GMT+1,s1,A,B,C,"I like A, honestly"\n2025/03/04 9:01:00 AM GMT+1,s2,A,C,B,\n'
        "2025/03/04 9:02:00 AM GMT+1,s3,C,A,B,no\n",
        "Name,Rank them [A],Rank them [B],Rank them [C],Year\ns1,1,2,3,2\ns2,1,3,2,1\ns3,2,3,1,2\n",
        "Name,A,B,C\ns1,First,Second,Third\ns2,First,Third,Second\ns3,Second,Third,First\n",
        '"","s1","s2","s3"\n"1","A","A","C"\n"2","B","C","A"\n"3","C","B","B"\n"4",NA,NA,NA\n',
        '"","Teilnehmer","w1","w2","w3"\n"1","s1","A","B","C"\n"2","s2","A","C","B"\n"5","s3","C","A","B"\n',
        '"who" "w1" "w2" "w3"\n"1" "s1" "A" "B" "C"\n"2" "s2" "A" "C" "B"\n"3" "s3" "C" "A" "B"\n',
        "rank,s1,s2,s3\n1,A,A,C\n2,B,C,A\n3,C,B,B\n",
        "s1: A > B > C\ns2: A > C > B\ns3: C > A > B\n",
        "# spring round\ns1:A,B,C\ns2:A,C,B\ns3:C,A,B\n",
        "s1: [A, B, C]\ns2: [A, C, B]\ns3: [C, A, B]\n",
        "s1,A;B;C\ns2,A;C;B\ns3,C;A;B\n",
        "s1;A,B,C\ns2;A,C,B\ns3;C,A,B\n",
        "s1   A  B  C\ns2   A  C  B  \ns3   C  A  B\n",
        "name,prefs\ns1,A B C\ns2,A C B\ns3,C A B\n",
        "project,student,choice\nA,s1,1st\nB,s1,2nd\nC,s1,3rd\nA,s2,1st\n"
        "C,s2,2nd\nB,s2,3rd\nC,s3,1st\nA,s3,2nd\nB,s3,3rd\n",
    ],
)
def test_other_files_of_those_kinds(cli, write, text):
    run = cli("convert", write("students.txt", text), "--receivers", PROJECTS)
    assert (run.status, run.json["proposers"]) == (0, LISTS), run.err


@pytest.mark.parametrize(
    "text",
    [
        "s1 B\ns2 A\ns3 C\n",
        "B: s1\nA: s2\nC: s3\n",
        "Wohin,Wer\nB,s1\nA,s2\nC,s3\n",
        '"","student","first choice","assigned","rank"\n"1","s1","A","B",2\n"2","s2","A","A",1\n"3","s3","C","C",1\n',
        "project,supervisor,students\nA,Kim,s2\nB,Kim,s1\nC,Lou,s3\n",
    ],
)
def test_other_tables_of_results(cli, write, text):
    run = cli("convert", INPUTS / "reversed-pairs/p.csv", "--receivers", PROJECTS, "--target", write("t.txt", text))
    assert (run.status, run.json["matching"]) == (0, USUAL), run.err


@pytest.mark.parametrize("text", ["A,s1,s3\nB,s2\n", 'project,students\nA,"s1, s3"\nB,s2\n', "A: s1 s3\nB: s2\n"])
def test_results_with_a_row_for_each_receiver(cli, write, text):
    folder = INPUTS / "capacity-heading"
    run = cli("convert", folder / "students.csv", "--receivers", folder / "projects.csv", "--target", write("t", text))
    assert run.json["matching"] == CROWDED


def test_pairs_of_numbers(cli, write):
    run = cli("convert", INPUTS / "count-lines/market.txt", "--target", write("t.txt", "2 2\n3 1\n4 1\n"))
    assert run.json["matching"] == {"1": None, "2": "2", "3": "1", "4": "1"}


def test_a_receiver_called_na_is_one(cli, write):
    students = write("s.csv", "name,choice 1,choice 2\na,EU,NA\nb,EU,\n")
    assert cli("convert", students, "--receivers", write("r.csv", "EU,a,b\nNA,a\n")).json["proposers"]["a"] == [
        "EU",
        "NA",
    ]
    assert cli("convert", write("s.csv", "name,choice 1,choice 2\na,NA,EU\n")).json["proposers"]["a"] == ["NA", "EU"]
    assert cli("convert", write("s.csv", "name,choice 1,choice 2,choice 3\na,EU,NA,UK\n")).status == 2


@pytest.mark.parametrize(
    ("text", "options", "lists"),
    [
        ("who,whom,rank\nAnn Lee,X,1\nAnn\u00a0Lee,Y,2\n", [], {"Ann Lee": ["X", "Y"]}),
        ('who,whom,score\na,X,"1,200.5"\na,Y,"1,500"\na,Z,900\n', [], {"a": ["Y", "X", "Z"]}),
        ("who;whom;score\na;X;1.200,5\na;Y;1.500\na;Z;900\n", [], {"a": ["Y", "X", "Z"]}),
        ('who,whom,score\na,X,"1,500"\na,Y,900\n', ["--decimal", "point"], {"a": ["X", "Y"]}),
        ('who,whom,score\na,X,"1,500"\na,Y,2\n', [], {"a": ["Y", "X"]}),
        ("who,whom,score\na,X,\na,Y,n/a\na,Z,2\nb,X,\n", [], {"a": ["Z"], "b": []}),
        ('name,preferences\na,"1,0"\nb,"0,1"\n', [], {"a": ["1", "0"], "b": ["0", "1"]}),
        pytest.param(f"name,choice 1,remarks\na,X,{'long ' * 50_000}\n", [], {"a": ["X"]}, id="long cell"),
    ],
)
def test_cells(cli, write, text, options, lists):
    assert cli("convert", write("m.csv", text), *options).json["proposers"] == lists


@pytest.mark.parametrize(
    ("name", "text", "words"),
    [
        ("m.csv", 'who,whom,score\na,X,"1,500"\na,Y,900\n', "or pass --decimal comma"),
        ("m.csv", 'name,choice 1\na,X\nb,"Y\nc,X\nd,X\n', "line 3: a quotation mark"),
        ("m.csv", "name,choice 1,choice 2\na,,\nb,,\n", "every list is empty"),
        ("m.csv", "name,choice 1,choice 2\na,X;Y,Z\nb,X,Y\n", "'X;Y' would be one participant"),
        ("m.csv", 'name,wish\na,"Paris, Texas"\nb,"Rome, Italy"\n', "a list; or pass --separator comma"),
        ("m.csv", "1,2,3\n2,3,1\n3,1,2\n", "--name-column none"),
        ("m.soc", "# ALTERNATIVE NAME 1: X\n# ALTERNATIVE NAME 2: Y\n1: 1,2\n1: 2", "line 4: this order stops short"),
        ("m.txt", "1 1 1\n1 1\n1 1 1\n1 1 1\n", "limits shared by several receivers"),
        ("m.yaml", "proposers:\n  a: X, Y\n", "as [X, Y]"),
        ("m.yaml", "a: X, Y\nb: Y, X\n", "as [X, Y]"),
    ],
)
def test_refusals(cli, write, name, text, words):
    run = cli("convert", write(name, text))
    assert (run.status, name in run.err, words in run.err) == (2, True, True), run.err


def test_algmatchs_colons(cli, write):
    read = cli("convert", write("hr.txt", "2 1\n1: 1\n2: 1\n1: 1: (1 2)\n"), "--break-ties", "order").json
    assert (read["receivers"], "capacities" in read) == ({"1": ["1", "2"]}, False)


def test_yamls_decimals_and_merges(cli, write):
    text = "proposers:\n  <<: {a: [X], b: [X]}\n  b: [2.0]\ncapacities: {X: 2.0}\n"
    read = cli("convert", write("m.yaml", text)).json
    assert (read["proposers"], read["capacities"]) == ({"a": ["X"], "b": ["2.0"]}, {"X": 2, "2.0": 1})
