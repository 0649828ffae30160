"""Ordinals and numbers in headers, in the main European languages, Chinese and Japanese."""

import re
import unicodedata
from functools import lru_cache

from matchproof.market.names import folded

LONGEST_HEADER = 1000

# Each is a whole word without its accents, from the first to the tenth.
_STEMS = (
    "first|erst(e[mnrs]?)?|premiere?|primer[ao]?|prim[ao]|primeir[ao]|eerste|f[oø]rst[ae]|pierwsz[aey]|перв(ый|ая|ое|ыи)|prvni",
    "second[aeo]?|zweit(e[mnrs]?)?|deuxieme|segund[ao]|tweede|andr[ae]|anden|drug(i|a|ie)|втор(ой|ая|ое|ои)|druh[aey]",
    "third|dritt(e[mnrs]?)?|troisieme|tercer[ao]?|terz[ao]|terceir[ao]|derde|tredje|trzeci[ae]?|трет(ий|ья|ье|ии)|treti",
    "fourth|viert(e[mnrs]?)?|quatrieme|[cq]uart[ao]|vierde|fj[ae]rde|czwart[aey]|четверт(ый|ая|ое|ыи)|ctvrt[aey]",
    "fifth|f(u|ue)nft(e[mnrs]?)?|cinquieme|quint[ao]|vijfde|femte|piat[aey]|пят(ый|ая|ое|ыи)",
    "sixth|sechst(e[mnrs]?)?|sixieme|se[sx]t[ao]|zesde|sj[ae]tte",
    "seventh|sieb(en)?t(e[mnrs]?)?|septieme|se[pt]?tim[ao]|zevende",
    "eighth|acht(e[mnrs]?)|huitieme|o[cit]tav[ao]|achtste",
    "ninth|neunt(e[mnrs]?)?|neuvieme|noven[ao]|non[ao]|negende",
    "tenth|zehnt(e[mnrs]?)?|dixieme|decim[ao]|tiende",
)
_ORDINALS = [re.compile(stems) for stems in _STEMS]
_HAN = "一二三四五六七八九十"
ENDINGS = {"st", "nd", "rd", "th", "er", "re", "ere", "e", "eme", "de", "ste", "te", "o", "a", "第"}
CHOICE_WORDS = {"choice", "pref", "preference", "rank", "wish", "priority", "wunsch", "wahl", "praferenz", "prioritat"}
CHOICE_WORDS |= {
    "choix",
    "vœu",
    "voeu",
    "opcion",
    "preferencia",
    "eleccion",
    "scelta",
    "preferenza",
    "opcao",
    "escolha",
}
CHOICE_WORDS |= {"keuze", "voorkeur", "val", "valg", "wybor", "выбор", "志望", "希望", "志愿", "志願", "选择", "選択"}
# German and its neighbours write "first choice" as one word.
_COMPOUND = re.compile(rf"(.{{4,}}?)(?:hands?)?({'|'.join(sorted(CHOICE_WORDS))})")


@lru_cache(4096)
def _place(word: str) -> int | None:
    return next((place for place, pattern in enumerate(_ORDINALS, 1) if pattern.fullmatch(word)), None)


@lru_cache(4096)
def words_in(cell: str) -> tuple[str, ...]:
    """The cell's words and numbers, without case or accents."""
    text = folded(re.sub(r"(?<=[a-z])(?=[A-Z])", " ", cell[:LONGEST_HEADER]))
    text = "".join(c for c in unicodedata.normalize("NFD", text) if not "\u0300" <= c <= "\u036f")
    text = re.sub(
        f"第([{_HAN}]|[0-9]+)", lambda han: f" 第 {han[1] if han[1].isdecimal() else _HAN.index(han[1]) + 1} ", text
    )
    found: list[str] = []
    for word in re.findall(r"[^\W\d_]+|\d+", unicodedata.normalize("NFC", text)):
        parts = _COMPOUND.fullmatch(word)
        found += parts.groups() if parts and _place(parts[1]) else [word]
    return tuple(found)


@lru_cache(4096)
def numbered(cell: str) -> tuple[str, int, bool] | None:
    """The wording around the cell's ordinal or last number, that number, and whether it is an ordinal.

    >>> numbered("2. Wunsch"), numbered("Drittwunsch"), numbered("第一志望")
    (('wunsch', 2, False), ('wunsch', 3, True), ('志望', 1, True))
    """
    words = words_in(cell)
    digits = [k for k, word in enumerate(words) if word.isdecimal() and len(word) < 9]
    ordinals = [k for k, word in enumerate(words) if _place(word)]
    ordinals += [
        k
        for k in digits
        if words[k - 1 : k] == ("第",) or ENDINGS.intersection(words[k + 1 : k + 2]) - {"第", "a", "de"}
    ]
    if not (found := sorted(ordinals)[:1] or digits[-1:]):
        return None
    rest = " ".join(word for k, word in enumerate(words) if k != found[0] and word not in ENDINGS)
    return rest, _place(words[found[0]]) or int(words[found[0]]), bool(ordinals)
