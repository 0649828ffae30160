"""The choices that settle what a file alone leaves open."""

from dataclasses import dataclass

from matchproof.market.errors import InputError

FORMATS = ("json", "yaml", "table", "xlsx", "algmatch", "algmatch-sm", "algmatch-hr", "preflib")
TIE_RULES = ("order", "single", "multiple")
_ALLOWED = {
    "format": FORMATS,
    "layout": ("choices", "long", "matrix"),
    "values": ("ranks", "scores"),
    "rows": ("proposers", "receivers"),
    "header": ("yes", "no"),
    "break_ties": TIE_RULES,
    "repeats": ("keep-first",),
}
_BY_SIDE = ("layout", "values", "rows", "header")


@dataclass(frozen=True)
class ReadOptions:
    """`layout`, `values`, `rows` and `header` take one word, or two with a comma: one for each side's table."""

    format: str | None = None
    encoding: str | None = None
    layout: str | None = None
    values: str | None = None
    rows: str | None = None
    header: str | None = None
    ignore_columns: tuple[str, ...] = ()
    break_ties: str | None = None
    seed: int = 0
    repeats: str | None = None
    forgiving: bool = False  # of stray spaces in names; never so for certificates

    def __post_init__(self) -> None:
        for option, allowed in _ALLOWED.items():
            if (given := getattr(self, option)) is not None:
                words = str(given).split(",", 1) if option in _BY_SIDE else [given]
                if any(word and word not in allowed for word in words):
                    flag = option.replace("_", "-")
                    raise InputError(f"--{flag} must be one of {', '.join(allowed)}, not {given!r}")

    def for_side(self, option: str, side: str) -> str | None:
        words = (getattr(self, option) or "").split(",")
        return (words[-1] if side == "receivers" else words[0]) or None
