"""What every page has: its style, its one script, and a verdict at the top."""

import base64
import hashlib
from collections.abc import Sequence
from html import escape
from importlib.resources import files
from pathlib import Path

from matchproof.market.model import Market
from matchproof.words import pages
from matchproof.words.common import assumptions


def framed(
    market: Market,
    yes: bool,
    headline: str,
    text: str,
    checker: str,
    body: Sequence[str],
    script_name: str,
    stored: bool = False,
) -> str:
    """`body` is HTML, and the rest is plain text. `stored` says that the market comes from a certificate."""
    style, script = (files(__package__).joinpath(name).read_text("utf-8") for name in ("page.css", script_name))
    digest = base64.b64encode(hashlib.sha256(script.encode()).digest()).decode()
    policy = f"default-src 'none'; style-src 'unsafe-inline'; script-src 'sha256-{digest}'"
    source = escape(Path(market.source).name) if market.source else "report"
    footnote = escape(pages.footnote(market, checker, stored))
    assumed = "".join(f'<p class="assumed">{escape(line)}</p>' for line in assumptions(market))
    return f"""<!doctype html>
<html lang="en"><head><meta charset="utf-8"><meta name="viewport" content="width=device-width, initial-scale=1">
<meta http-equiv="Content-Security-Policy" content="{policy}">
<title>matchproof: {source}</title><style>{style}</style></head>
<body><main><header id="verdict" class="{"yes" if yes else "no"}"><p class="quiet">matchproof: {source}</p>
<h1>{escape(headline)}</h1><p>{escape(text)}</p><p class="quiet">{footnote}</p>{assumed}</header>
{"".join(body)}</main><script>{script}</script></body></html>
"""
