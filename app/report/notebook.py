"""A result as a short table, for notebooks."""

from collections.abc import Mapping
from html import escape
from itertools import islice

from matchproof.market.wording import SHOWN, some

_LONGEST = 300


def summary_table(title: str, values: Mapping[str, object]) -> str:
    rows = "".join(
        f'<tr><th style="text-align:left">{escape(key)}</th><td style="text-align:left">{_cell(value)}</td></tr>'
        for key, value in values.items()
        if value is not None and value != []
    )
    # The classes keep MathJax from typesetting a name that has dollar signs.
    return f'<table class="tex2jax_ignore mathjax_ignore"><caption>{escape(title)}</caption>{rows}</table>'


def _cell(value: object) -> str:
    text = _text(value, nested=False)
    return escape(text if len(text) <= _LONGEST else text[:_LONGEST] + "…")


def _text(value: object, nested: bool = True) -> str:
    if isinstance(value, Mapping):
        text = some([f"{key}: {_text(part)}" for key, part in islice(value.items(), SHOWN)], len(value))
    elif isinstance(value, list | tuple):
        text = some([_text(part) for part in value[:SHOWN]], len(value))
    else:
        return "nobody" if value is None else str(value)
    return f"({text})" if nested else text or "none"
