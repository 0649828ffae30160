"""Changing a certificate's meaning, its spelling or its bytes, at random."""

import copy
import json
import re

from specimens import shuffled

_VALUES = [None, True, False, 0, 1, -1, 2, 2**63 - 1, 2**63, 1.0, "", " ", "0", "never", "1.5", "-0", "1.", [], {}]
_KEYS = [
    *("capacities", "coalition", "blocking_pair", "within", "at_once", "nights", "seasons", "partners", "strict"),
    *("lottery", "witnesses", "best_for", "unique", "reachable", "one_lottery", "published_lottery", "search"),
    *("group", "cycle", "order", "proposers", "receivers", "method", "total"),
]
_WORDS = [
    *("blacklists", "divorces", "manipulation", "matching", "acceptable", "blacklisted", "liars", "dropped"),
    *("proposers", "receivers", "grades", "tied", "single"),
]
_NOTES = {
    "tie_breaking": {"rule": "single", "seed": -7},
    "priorities": {"rule": "grades", "seed": None, "column": "mark"},
}
_ODD_NAMES = [
    *("é", "e\u0301", "名", "😀", "\ud83d", "\ude00", "\U0010ffff", "\uffff", "\ufeff", "\x00", "\x7f", "\u200b"),
    *('"', "\\", "/", "a\nb", "\b\f\r\tx", "\\u0030", "00", "null", " 0", "\x1c", "\x85", "\u2028", "\u3000", "\u180e"),
]
_FRAGMENTS = [
    *(bytes([byte]) for byte in b'"\\,:[]{}0-+.e \n\t\r\f\v\x00\x1f\x7f\x80\xff'),
    *rb"""\u \u0030 \u00 \U0030 \u+030 \u0_30 \x30 \ud83d \ude00 \' null true NaN Infinity 1e0 .0 // /**/""".split(),
    *(b"\xef\xbb\xbf", b"\xc0\xb0", b"\xc2\xa0", b"\xe0\x80\xb0", b"\xed\xa0\xbd", b"\xf4\x90\x80\x80", b"\xd9\xa1"),
]


def _places(value):
    """Each container and key, at any depth."""
    for key in range(len(value)) if isinstance(value, list) else value if isinstance(value, dict) else ():
        yield value, key
        yield from _places(value[key])


def forged(rng, document):
    """One change of any sort, which most often spoils the form."""
    document = json.loads(json.dumps(document))
    top = rng.choice([key for key in document if key not in ("format", "version") or rng.random() < 0.1])
    holder, key = rng.choice([(document, top), *_places(document[top])])
    value, roll = holder[key], rng.random()
    if roll < 0.06:
        holder[key] = copy.deepcopy(rng.choice(_VALUES))
    elif roll < 0.12:
        source, place = rng.choice(list(_places(document)))
        home = value if isinstance(value, dict) else document
        home[rng.choice(_KEYS)] = copy.deepcopy(rng.choice([source[place], rng.choice(_VALUES)]))
    elif roll < 0.3:
        del holder[key]
    elif isinstance(value, bool):
        holder[key] = not value
    elif isinstance(value, int):
        holder[key] += rng.choice([-1, 1])
    elif value is None or isinstance(value, str):
        number = rng.randrange(4)
        holder[key] = rng.choice(_WORDS) if value in _WORDS else number if key == "within" else str(number)
    elif isinstance(value, dict):
        holder[key] = dict(shuffled(rng, value.items()))
    elif isinstance(value, list):
        added = [*value, copy.deepcopy(rng.choice([*value, *"0123"]))]
        holder[key] = rng.choice([shuffled(rng, value), value[::-1], added, [value[:2], *value[2:]]])
    return document


def misstated(rng, document):
    """One change of a sort that tends to keep the form, so that only the claim can be at fault."""
    document = json.loads(json.dumps(document))
    top = rng.choice([key for key in document if key not in ("format", "version", "kind", "method", "others")])
    holder, key = rng.choice([(document, top), *_places(document[top])])
    value = holder[key]
    if isinstance(value, int):
        holder[key] = not value if isinstance(value, bool) else abs(value + rng.choice([-1, 1]))
    elif isinstance(value, list):
        holder[key] = rng.choice([shuffled(rng, value), value[1:], value[:-1]])
    elif isinstance(value, dict) and value:
        one, other = rng.choice(list(value)), rng.choice(list(value))
        value[one], value[other] = value[other], value[one]
    elif holder is not document:
        del holder[key]
    return document


def spelled(rng, document):
    """The same value, but perhaps with notes, or one name changed everywhere, in any of JSON's spellings."""
    document = {**document, **_NOTES} if rng.random() < 0.1 else document
    renamed = {str(rng.randrange(3)): rng.choice(_ODD_NAMES)} if rng.random() < 0.3 else {}
    escaping = rng.choice([0, 0, 0.1, 1])

    def character(letter):
        if rng.random() >= escaping and not "\ud800" <= letter <= "\udfff":
            return json.dumps(letter, ensure_ascii=False)[1:-1]
        units = letter.encode("utf-16-be", "surrogatepass").hex()
        return "\\/" if letter == "/" else re.sub("....", lambda u: f"\\u{rng.choice([u[0], u[0].upper()])}", units)

    def text(value):
        space = rng.choice(["", "", " ", "\r\n\t"])
        if isinstance(value, dict):
            return f"{{{space}{','.join(f'{text(key)}{space}:{text(part)}' for key, part in value.items())}}}"
        if isinstance(value, list):
            return f"{space}[{f'{space},'.join(map(text, value))}{space}]"
        if isinstance(value, str):
            return f'"{"".join(map(character, renamed.get(value, value)))}"{space}'
        return "-0" if type(value) is int and not value and escaping else json.dumps(value)

    return rng.choice(["", "", "", "\ufeff"]).encode() + text(dict(shuffled(rng, document.items()))).encode()


def damaged(rng, data):
    place, roll = rng.randrange(len(data) + 1), rng.random()
    if roll < 0.2 and (members := list(re.finditer(rb'"[^"]*"\s*:\s*("[^"]*"|\w+|\[[^][]*\])', data))):
        member = rng.choice(members)
        return data[: member.start()] + member[0] + b"," + data[member.start() :]
    if roll < 0.25:
        return data[:place]
    if roll < 0.4:
        return data[:place] + bytes([rng.randrange(256)]) + data[place + 1 :]
    if roll < 0.6:  # In a note any text is true, so only the reader can refuse it.
        noise = b"".join(rng.choice([*_FRAGMENTS, rng.randbytes(1)]) for _ in range(rng.randint(1, 3)))
        return data.replace(b'"optimal"', b'"' + noise + b'"').replace(b'"mark"', b'"' + noise + b'"')
    return data[:place] + rng.choice([b"", *_FRAGMENTS]) + data[place + rng.choice([0, 0, 1, 2]) :]


def variants(rng, document, count):
    """The certificate itself, and then forged and damaged ones."""
    yield spelled(rng, document)
    for _ in range(count):
        roll, changed = rng.random(), document
        for _ in range(0 if roll < 0.2 else rng.choice([1, 1, 2, 3])):
            changed = (forged if roll < 0.45 else misstated)(rng, changed)
        yield damaged(rng, spelled(rng, changed)) if roll < 0.22 else spelled(rng, changed)
