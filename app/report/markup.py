"""Small pieces of HTML. Every name enters a page through `names`, which escapes it."""

from collections.abc import Iterable, Sequence
from html import escape

from matchproof.market.names import Side

_MOST_NAMES = 16


def names(side: Side, numbers: Sequence[int], style: str = "", marked: Iterable[int] = ()) -> str:
    special = set(marked)
    chips = [
        f'<bdi class="name {"partner" if number in special else style}">{escape(str(side[number]))}</bdi>'
        for number in numbers[:_MOST_NAMES]
    ]
    if len(numbers) > _MOST_NAMES:
        chips.append(f'<span class="quiet">and {len(numbers) - _MOST_NAMES:,} more</span>')
    return " ".join(chips)


def table(headers: Sequence[str], rows: Iterable[Sequence[str]], left_out: int = 0) -> str:
    head = "".join(f"<th>{header}</th>" for header in headers)
    body = "".join("<tr>" + "".join(f"<td>{cell}</td>" for cell in row) + "</tr>" for row in rows)
    rest = f'<p class="quiet">{left_out:,} more rows are not shown.</p>' if left_out > 0 else ""
    return f'<div class="scroll"><table><thead><tr>{head}</tr></thead><tbody>{body}</tbody></table></div>{rest}'


def bar(amount: int, longest: int) -> str:
    return f'<span class="bar" style="width:{75 * amount / max(longest, 1):.1f}%"></span> {amount:,}'


def section(identifier: str, title: str, *content: str) -> str:
    return f'<section id="{identifier}"><h2>{title}</h2>{"".join(content)}</section>'
