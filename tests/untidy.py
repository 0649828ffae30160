"""Random markets saved as people save them: in any layout, under any headers, among any clutter."""

import csv
import io
import json
from dataclasses import dataclass, field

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

    def command(self):
        flags = {"receivers": "--receivers", "capacities": "--capacities", "target": "--target"}
        given = [word for part in self.files if part in flags for word in (flags[part], f"{part}.txt")]
        return ["proposers.txt", *given, *self.options]


def untidy_market(rng, namings=tuple(NAMINGS)):
    naming = rng.choice(namings)
    proposers = [NAMINGS[naming][0](n) for n in range(rng.randint(2, 8))]
    receivers = [NAMINGS[naming][1](n) for n in range(rng.randint(2, 6))]

    def lists(owners, others):
        complete = rng.random() < 0.5
        return {who: rng.sample(others, len(others) if complete else rng.randint(1, len(others))) for who in owners}

    expected = {"proposers": lists(proposers, receivers)}
    saved = Saved(expected, naming=naming)
    saved.files["proposers"] = _side(rng, saved, "proposers", receivers, None)
    if rng.random() < 0.25:
        return saved
    expected["receivers"] = lists(receivers, proposers)
    seats = {name: rng.randint(1, 3) for name in receivers} if rng.random() < 0.6 else None
    expected["capacities"] = seats or dict.fromkeys(receivers, 1)
    apart = seats and rng.random() < 0.4
    saved.files["receivers"] = _side(rng, saved, "receivers", proposers, None if apart else seats)
    if apart or (seats and "capacities" in saved.files):
        rows = [[name, seats[name]] for name in receivers]
        header = [rng.choice(NAME_HEADERS["receivers"]), rng.choice(["capacity", "Seats", "Plätze"])]
        saved.files["capacities"] = _text(rng, _cluttered(rng, header, rows, ["Remarks", "Farbe", "ID"]))
    if rng.random() < 0.4:
        room = [name for name, count in expected["capacities"].items() for _ in range(count)]
        pairs = list(zip(proposers, rng.sample(room, len(room)), strict=False))
        expected["matching"] = {**dict.fromkeys(proposers), **dict(pairs)}
        header = rng.choice([["student", "project"], ["Name", "Assigned"], ["Wer", "Wohin"], None])
        rows = [list(pair) for pair in pairs]
        if rng.random() < 0.5 and (naming != "numbers" or header == ["student", "project"]):
            header, rows = header and header[::-1], [row[::-1] for row in rows]
        saved.files["target"] = _text(rng, _cluttered(rng, header, rows, list(CLUTTER)) if header else rows)
    return saved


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
    return _text(rng, _cluttered(rng, header, rows, clutter))


def _cluttered(rng, header, rows, titles):
    table = [header, *rows]
    for title in rng.sample(titles, rng.choice([0, 0, 1, 2, 3])):
        place = 0 if title in ("Timestamp", "ID", "Email Address") else len(table[0])
        for n, row in enumerate(table):
            row.insert(place, CLUTTER[title](rng, n - 1) if n else title)
    if rng.random() < 0.2:
        table = [[n or "", *row] for n, row in enumerate(table)]
    return table


def _text(rng, rows, delimiter=""):
    out = io.StringIO()
    quoting = csv.QUOTE_MINIMAL if delimiter else rng.choice([csv.QUOTE_MINIMAL, csv.QUOTE_MINIMAL, csv.QUOTE_ALL])
    csv.writer(out, delimiter=delimiter or rng.choice(",,;\t"), quoting=quoting).writerows(rows)
    return out.getvalue()


def is_the_market(text, expected):
    document = json.loads(text)
    seats = {name: document.get("capacities", {}).get(name, 1) for name in document["receivers"]}
    read = {**document, "capacities": seats}
    return all(read.get(key) == part for key, part in expected.items())
