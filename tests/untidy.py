"""Random markets saved as people save them: in any layout, under any headers, among any clutter."""

import csv
import io
import json
import re
from dataclasses import dataclass, field, replace
from itertools import chain, islice, product, zip_longest

import openpyxl

from matchproof.reading.tables.delimited import likely_delimiters

PEOPLE = ["Ann Lee", "Bo Chen", "Cy Diaz", "Di Evans", "Ed Fox", "Flo Gray", "Gus Hill", "Ida Jung"]
PLACES = ["North", "West Point", "Harbour", "Lycée Vert", "Art, Design", "Old Mill"]
ORDINALS = ["1st", "2nd", "3rd", "4th", "5th", "6th", "7th", "8th"]
NAMINGS = {
    "short": (lambda n: f"s{n + 1}", lambda n: "ABCDEF"[n]),
    "words": (PEOPLE.__getitem__, PLACES.__getitem__),
    "projects": (lambda n: str(190_001 + 7 * n), lambda n: f"Project {n + 1}"),
    "numbers": (lambda n: str(n + 1), lambda n: str(n + 1)),
    "numbered receivers": (lambda n: f"s{n + 1}", lambda n: str(n + 1)),
}
NAME_HEADERS = {
    "proposers": ["name", "Student", "Your name", "student_id", "Teilnehmer"],
    "receivers": ["name", "Project", "school", "code", "Einrichtung"],
}
CHOICE_HEADERS = [
    lambda k: f"choice {k + 1}",
    lambda k: f"{ORDINALS[k]} choice",
    lambda k: f"Wunsch {k + 1}",
    lambda k: f"Pick your top 3 [{ORDINALS[k]} choice]",
    lambda k: ["Favourite", "Backup", "Ersatz", "Sonst", "Zuletzt", "Notfall", "Danach", "Ende"][k],
]
CLUTTER = {
    "Timestamp": lambda rng, n: f"3/4/25 9:{n:02}",
    "Email Address": lambda rng, n: f"user{rng.randrange(10**6)}@example.org",
    "Remarks": lambda rng, n: rng.choice(["", "none really", "Thanks, all good", "call me; soon"]),
    "Reason for choice 1": lambda rng, n: rng.choice(["near home", "my friends go"]),
    "topics": lambda rng, n: ";".join(rng.sample(["art", "maps", "law"], rng.randint(1, 3))),
    "Farbe": lambda rng, n: rng.choice(["rot", "blau"]),
    "ID": lambda rng, n: str(n + 1),
    "age": lambda rng, n: str(rng.randint(18, 25)),
}


@dataclass
class Saved:
    """`options` are those that the files cannot do without."""

    expected: dict
    files: dict = field(default_factory=dict)
    options: list = field(default_factory=list)
    naming: str = ""
    decoys: bool = False
    foreign: dict | None = None  # a made-up word for each English one

    def command(self):
        flags = {"receivers": "--receivers", "capacities": "--capacities", "target": "--target"}
        given = [word for part in self.files if part in flags for word in (flags[part], f"{part}.txt")]
        return ["proposers.txt", *given, *self.options]


def untidy_market(rng, namings=tuple(NAMINGS), decoys=False, foreign=False):
    """`decoys` adds columns and rows that could pass for the real ones. `foreign` makes up the headers' language."""
    naming = rng.choice(namings)
    proposers = [NAMINGS[naming][0](n) for n in range(rng.randint(2, 8))]
    receivers = [NAMINGS[naming][1](n) for n in range(rng.randint(2, 6))]

    def lists(owners, others):
        complete = rng.random() < 0.5
        return {who: rng.sample(others, len(others) if complete else rng.randint(1, len(others))) for who in owners}

    expected = {"proposers": lists(proposers, receivers)}
    saved = Saved(expected, naming=naming, decoys=decoys, foreign={} if foreign else None)
    if decoys and rng.random() < 0.15:
        return _applications(rng, saved, receivers)
    saved.files["proposers"] = _side(rng, saved, "proposers", receivers, None)
    if rng.random() < 0.25:
        if decoys and rng.random() < 0.7:
            _seats(rng, saved, {name: rng.randint(1, 3) for name in receivers})
            if rng.random() < 0.5:  # Receivers with seats and no lists.
                saved.files["receivers"] = saved.files.pop("capacities")
        return saved
    expected["receivers"] = lists(receivers, proposers)
    seats = {name: rng.randint(1, 3) for name in receivers} if rng.random() < 0.6 else None
    expected["capacities"] = seats or dict.fromkeys(receivers, 1)
    apart = seats and rng.random() < 0.4
    saved.files["receivers"] = _side(rng, saved, "receivers", proposers, None if apart else seats)
    if apart or (seats and "capacities" in saved.files):
        _seats(rng, saved, seats)
    if rng.random() < 0.4:
        room = [name for name, count in expected["capacities"].items() for _ in range(count)]
        pairs = list(zip(proposers, rng.sample(room, len(room)), strict=False))
        expected["matching"] = {**dict.fromkeys(proposers), **dict(pairs)}
        header = rng.choice([["student", "project"], ["Name", "Assigned"], ["Wer", "Wohin"], None])
        rows = [list(pair) for pair in pairs]
        if rng.random() < 0.5 and (naming != "numbers" or header == ["student", "project"]):
            header, rows = header and header[::-1], [row[::-1] for row in rows]
        if header and decoys and rng.random() < 0.5:
            title = rng.choice(["previous school", "first choice", "home"])
            _add_column(rng, saved, header, rows, title, lambda _: rng.choice(receivers))
        if header and decoys and len(pairs) < len(proposers) and rng.random() < 0.5:
            _add_column(rng, saved, header, rows, "status", lambda _: "placed", len(header))
            loser = [proposers[-1] if cell in proposers else receivers[0] for cell in rows[0][:-1]]
            rows += [[*loser, _said(rng, saved, "unsuccessful")]] * (naming != "numbers")
            for row in rows[: len(pairs)]:
                row[-1] = _said(rng, saved, "placed")
        saved.files["target"] = _text(rng, _cluttered(rng, saved, header, rows, list(CLUTTER)) if header else rows)
    return saved


def indirect_market(rng, foreign=False):
    """Its lists, seats and results are each in a form that says them only indirectly."""
    people, places = PEOPLE[: rng.randint(4, 8)], rng.sample(["North", "Harbour", "Old Mill", "Lycée", "Quay"], 4)
    lists = {name: rng.sample(places, rng.randint(2, 3)) for name in people}
    lists |= {people[0]: places[:3], people[1]: places[:0:-1]}  # Everybody is listed, and some list is full.
    seats = {name: rng.randint(2, 5) for name in places}
    saved = Saved({"proposers": lists, "capacities": seats}, foreign={} if foreign else None)
    rows = rng.choice([_longer_names, _named_once, _ranks_beside, _priorities_beside])(rng, saved)
    saved.files["proposers"] = _text(rng, _cluttered(rng, saved, rows[0], rows[1:], ["Remarks", "Farbe", "topics"]))
    _seats(rng, saved, seats)
    room = [name for name, count in seats.items() for _ in range(count)]
    saved.expected["matching"] = matching = dict(zip(people, rng.sample(room, len(people)), strict=True))
    members = {w: [m for m in people if matching[m] == w] for w in places}
    once = [[w * (not k), m] for w, row in members.items() for k, m in enumerate(row)]
    grid = [["", *places], *([m, *(int(matching[m] == w) for w in places)] for m in people)]
    down = [places, *zip_longest(*members.values(), fillvalue="")]
    saved.files["target"] = _text(rng, rng.choice([[["school", "student"], *once], grid, down]))
    return saved


def _longer_names(rng, saved):
    form = rng.choice(["School {}", "{} (open day on Friday)", "7 - {}"])
    rows = [[name, *map(form.format, row), ""][:4] for name, row in saved.expected["proposers"].items()]
    return [["student", "choice 1", "choice 2", "choice 3"], *rows]


def _named_once(rng, saved):
    rows = [[m * (k == 1), w, k] for m, row in saved.expected["proposers"].items() for k, w in enumerate(row, 1)]
    return [["student", "school", "rank"], *rows]


def _beside(word, pairs):
    header = [title for k in (1, 2, 3) for title in (f"school {k}", f"{word} {k}")]
    return [["student", *header], *([name, *chain(*row), "", ""][:7] for name, row in pairs.items())]


def _ranks_beside(rng, saved):
    lists = saved.expected["proposers"]
    return _beside(
        "rank", {m: rng.sample([(w, k) for k, w in enumerate(row, 1)], len(row)) for m, row in lists.items()}
    )


def _priorities_beside(rng, saved):
    lists, theirs = saved.expected["proposers"], {}
    for w in saved.expected["capacities"]:
        theirs[w] = sorted((m for m in lists if w in lists[m]), key=lambda _: rng.random())
    saved.expected["receivers"], saved.options = theirs, ["--receivers", "proposers.txt"]
    return _beside("priority", {m: [(w, theirs[w].index(m) + 1) for w in row] for m, row in lists.items()})


def stacked(saved):
    """The same market with the receivers' table under the proposers', if no option names a file and the marks agree."""
    his, hers = saved.files["proposers"], saved.files.get("receivers", "")
    if saved.options or not hers or likely_delimiters(his)[0] != likely_delimiters(hers)[0]:
        return None
    others = {part: text for part, text in saved.files.items() if part != "receivers"}
    return replace(saved, files={**others, "proposers": f"{his}\n{hers}"})


def _seats(rng, saved, seats):
    saved.expected["capacities"], rows = seats, [list(pair) for pair in seats.items()]
    header = [rng.choice(NAME_HEADERS["receivers"]), rng.choice(["capacity", "Seats", "Plätze"])]
    if saved.decoys and rng.random() < 0.5:
        _add_column(rng, saved, header, rows, rng.choice(["quota_id", "min", "floor"]), lambda _: rng.randint(0, 2))
    saved.files["capacities"] = _text(rng, _cluttered(rng, saved, header, rows, ["Remarks", "Farbe", "ID"]))


def _applications(rng, saved, receivers):
    """One table for both sides, with each student's rank, each school's priority class and a lottery."""
    lists = saved.expected["proposers"]
    lottery = dict(zip(lists, rng.sample(range(100, 999), len(lists)), strict=True))
    rows = [[m, w, k, rng.randint(1, 2), lottery[m]] for m, row in lists.items() for k, w in enumerate(row, 1)]
    ranked = sorted(rows, key=lambda row: row[3:])
    saved.expected["receivers"] = {w: [r[0] for r in ranked if r[1] == w] for w in dict.fromkeys(r[1] for r in rows)}
    header = ["student", "school", "choice", "priority", "lottery number"]
    saved.files["proposers"] = _text(rng, _cluttered(rng, saved, header, rows, ["Timestamp", "Remarks", "ID"]))
    saved.options += ["--receivers", "proposers.txt"]
    _seats(rng, saved, {name: rng.randint(1, 3) for name in saved.expected["receivers"]})
    return saved


def _said(rng, saved, text):
    """The text in the files' language. Numbers stay, and so does the name in a grid's brackets."""

    def word(found):
        made_up = "".join(rng.choice("bdgkmvz") + rng.choice("aiou") for _ in range(3))
        return saved.foreign.setdefault(found[0].lower(), made_up)

    text = text if saved.foreign is None else re.sub(r"(?<=\d)(st|nd|rd|th)", ".", text)
    question, bracket, item = text.partition("[") if "choice]" not in text else (text, "", "")
    return text if saved.foreign is None else re.sub(r"[^\W\d_]+", word, question) + bracket + item


def _add_column(rng, saved, header, rows, title, cell, place=None):
    header.insert(place := rng.randint(1, len(header)) if place is None else place, title)
    for row in rows:
        row.insert(place, cell(row))


def _add_decoys(rng, saved, side, layout, header, rows, others):
    owned = {row[0]: rng.choice(others) for row in rows}
    if layout in ("choices", "cell", "long") and rng.random() < 0.4:
        _add_column(rng, saved, header, rows, rng.choice(["avoid", "previous"]), lambda row: owned[row[0]], len(header))
    if layout == "long" and rng.random() < 0.4:
        _add_column(rng, saved, header, rows, "distance", lambda _: rng.randint(1, 40) / 10)
    if layout == "matrix" and rng.random() < 0.3:
        rows.append([_said(rng, saved, "Total"), *(rng.randint(20, 30) for _ in header[1:])])
    if layout == "choices" and side == "proposers" and rng.random() < 0.3:
        rows.insert(0, [rows[0][0], *rows[-1][1:]])


def _side(rng, saved, side, others, seats):
    lists, name = saved.expected[side], rng.choice(NAME_HEADERS[side])
    width = max(map(len, lists.values()))
    layout = rng.choice(["choices", "choices", "bare", "cell", "colon", "down", "long", "matrix", "grid"])
    spaced = any(" " in word for word in [*lists, *others])
    blank = rng.choice(["", "", "NA"])
    padded = [[who, *row, *[blank] * (width - len(row))] for who, row in lists.items()]
    if seats and layout in ("bare", "colon", "down"):
        saved.files["capacities"] = None
    if layout == "colon":
        mark = "; " if any("," in word for word in others) else ", " if spaced else rng.choice([", ", " "])
        return "".join(f"{who}: {mark.join(row)}\n" for who, row in lists.items())
    if layout == "bare":
        return _text(rng, [[who, *row] for who, row in lists.items()], " " if not spaced and rng.random() < 0.5 else "")
    if layout == "down":
        rows = list(map(list, zip(*padded, strict=True)))
        if saved.naming in ("numbers", "numbered receivers", "projects"):
            saved.options += ["--lists-run", f"{side}=down"]
        return _text(rng, [[n or "", *row] for n, row in enumerate(rows)] if rng.random() < 0.4 else rows)
    if layout == "choices":
        header, rows = [name, *map(rng.choice(CHOICE_HEADERS), range(width))], padded
    elif layout == "cell":
        joins = [lambda row: ";".join(row) + ";", " > ".join, repr, ", ".join]
        join = rng.choice(joins[:2] if any("," in word for word in others) else joins)
        header, rows = [name, rng.choice(["preferences", "Order them"])], [[w, join(r)] for w, r in lists.items()]
    elif layout == "long":
        kind = rng.choice(["rank", "score"])
        header = [name, rng.choice(["whom", "Ziel"]), kind]
        rows = [[w, o, k + 1 if kind == "rank" else 9.5 - k] for w, row in lists.items() for k, o in enumerate(row)]
    elif layout == "grid":
        header = [name, *(f"Order them [{other}]" for other in others)]
        rows = [[w, *(f"{ORDINALS[r.index(o)]} choice" if o in r else "" for o in others)] for w, r in lists.items()]
    else:
        kind = rng.choice(["ranks", "scores"])
        saved.options += ["--values", f"{side}={kind}", "--rows", f"{side}={side}"]
        value = (lambda k: k + 1) if kind == "ranks" else (lambda k: 9.5 - k)
        header = [name, *others]
        rows = [[w, *(value(row.index(o)) if o in row else blank for o in others)] for w, row in lists.items()]
    if seats:
        place = rng.choice([1, len(header)])
        header.insert(place, rng.choice(["capacity", "max_students", "Plätze"]))
        for row in rows:
            row.insert(place, seats[row[0]])
    clutter = [title for title in CLUTTER if title != "age" or layout != "matrix"]
    if saved.decoys:
        _add_decoys(rng, saved, side, layout, header, rows, others)
    return _text(rng, _cluttered(rng, saved, header, rows, clutter, others if layout == "matrix" else ()))


def _cluttered(rng, saved, header, rows, titles, names=()):
    table = [header, *rows]
    for title in rng.sample(titles, rng.choice([0, 0, 1, 2, 3])):
        place = 0 if title in ("Timestamp", "ID", "Email Address") else len(table[0])
        for n, row in enumerate(table):
            row.insert(place, CLUTTER[title](rng, n - 1) if n else title)
    table[0] = [cell if cell in names else _said(rng, saved, cell) for cell in table[0]]
    if rng.random() < 0.2:
        table = [[n or "", *row] for n, row in enumerate(table)]
    return [[_said(rng, saved, "Spring round")], *table] if saved.decoys and rng.random() < 0.1 else table


def _text(rng, rows, delimiter=""):
    out = io.StringIO()
    quoting = csv.QUOTE_MINIMAL if delimiter else rng.choice([csv.QUOTE_MINIMAL, csv.QUOTE_MINIMAL, csv.QUOTE_ALL])
    csv.writer(out, delimiter=delimiter or rng.choice(",,;\t"), quoting=quoting).writerows(rows)
    return out.getvalue()


def workbook(path, **sheets):
    book = openpyxl.Workbook()
    for title, rows in sheets.items():
        sheet = book.create_sheet(title)
        for row in rows:
            sheet.append(row)
    book.save(path)
    return path


def is_the_market(text, expected):
    document = json.loads(text)
    seats = {name: document.get("capacities", {}).get(name, 1) for name in document["receivers"]}
    read = {**document, "capacities": seats}
    return all(read.get(key) == part for key, part in expected.items())


def outcome(convert, expected, most=60):
    """How `convert(*options)` ends: right, accepted or answered after a question, assumed, refused, or misread."""
    run = convert("--json")
    if run.status == 0:
        return "right" if is_the_market(run.out, expected) else "assumed" if _warns(run.err) else "misread"
    assert run.status == 2, run.err
    if "doubts" not in run.json:
        return "refused"
    ways = sorted(islice(_answers(run.json["doubts"]), 10_000), key=lambda way: sum(place > 0 for place, _ in way))
    warned = False
    for tried, way in enumerate(ways[:most]):
        again = convert("--json", "--accept", ",".join(code for _, code in way))
        if again.status == 0 and is_the_market(again.out, expected):
            return "answered" if tried else "accepted"
        assert again.status in (0, 2), again.err
        warned |= not tried and again.status == 0 and _warns(again.err)
    return "assumed" if warned else "unanswerable"


def _answers(doubts):
    """Each way to answer one round, as the places and codes of its candidates."""
    each = [
        [
            [(place, candidate["accept"]), *further]
            for place, candidate in enumerate(doubt["candidates"])
            for further in islice(_answers(candidate["then"]["doubts"] if candidate["then"] else []), 20)
        ]
        for doubt in doubts
    ]
    return ([pair for answer in way for pair in answer] for way in product(*each))


def _warns(notes):
    """Whether an assumption was printed that says how a column or row was taken. That of one seat each does not."""
    idle = ("one seat", "as accepted", "not modelled", "no bearing")
    return any("assumed:" in line and not any(words in line for words in idle) for line in notes.splitlines())
