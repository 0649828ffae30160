"""Small pieces of HTML. Every name enters a page through `names`, which escapes it."""

import re
from collections.abc import Iterable, Sequence
from html import escape

from matchproof.market.model import Market
from matchproof.market.names import Side
from matchproof.words import pages

_MOST_NAMES = 16
GREEN, BLUE = '<span class="name partner">Green</span>', '<span class="name moved">blue</span>'


def names(side: Side, numbers: Sequence[int], style: str = "", marked: Iterable[int] = ()) -> str:
    special = set(marked)
    chips = [
        f'<bdi class="name {"partner" if number in special else style}">{escape(str(side[number]))}</bdi>'
        for number in numbers[:_MOST_NAMES]
    ]
    if len(numbers) > _MOST_NAMES:
        chips.append(f'<span class="quiet">and {len(numbers) - _MOST_NAMES:,} more</span>')
    return " ".join(chips)


def said(market: Market, key: str, style: str = "", **parts: str | int) -> str:
    """One of the page's paragraphs. Each of `parts` is HTML or a count."""
    return _paragraph(pages.prose(market)[key], style, parts)


def _paragraph(text: str, style: str, parts: dict[str, str | int]) -> str:
    filled = {name: part if isinstance(part, str) else f"{part:,}" for name, part in parts.items()}
    html = re.sub(r"\*([^*]+)\*", r"<em>\1</em>", escape(text, quote=False)).format_map(filled)
    return f'<p class="{style}">{html}</p>' if style else f"<p>{html}</p>"


def table(headers: Sequence[str], rows: Iterable[Sequence[str]], left_out: int = 0) -> str:
    head = "".join(f"<th>{header}</th>" for header in headers)
    body = "".join("<tr>" + "".join(f"<td>{cell}</td>" for cell in row) + "</tr>" for row in rows)
    rest = _paragraph(pages.MORE_ROWS, "quiet", {"count": left_out}) if left_out > 0 else ""
    return f'<div class="scroll"><table><thead><tr>{head}</tr></thead><tbody>{body}</tbody></table></div>{rest}'


def bar(amount: int, longest: int) -> str:
    return f'<span class="bar" style="width:{75 * amount / max(longest, 1):.1f}%"></span> {amount:,}'


def section(identifier: str, title: str, *content: str) -> str:
    return f'<section id="{identifier}"><h2>{title}</h2>{"".join(content)}</section>'
