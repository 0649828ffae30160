"""A MkDocs hook that brings in what the manual links to outside docs/, so that the same links work in a checkout."""

import os
import re
from pathlib import Path

from mkdocs.config.defaults import MkDocsConfig
from mkdocs.structure.files import File, Files
from mkdocs.structure.pages import Page

ROOT = Path(__file__).resolve().parents[1]
_OUTSIDE = ("README.md", "CONTRIBUTING.md", "LICENSE", "proofs/*.md", "proofs/coq/*.v", "market/*.schema.json")


def _in_manual(path: Path) -> str:
    name = path.relative_to(ROOT).as_posix()
    return "index.md" if name == "README.md" else name.removeprefix("docs/")


def on_files(files: Files, config: MkDocsConfig) -> Files:
    for path in (path for pattern in _OUTSIDE for path in sorted(ROOT.glob(pattern))):
        files.append(File.generated(config, _in_manual(path), abs_src_path=str(path)))
    return files


def on_page_markdown(markdown: str, page: Page, config: MkDocsConfig, files: Files) -> str:
    def relinked(link: re.Match[str]) -> str:
        target = (Path(page.file.abs_src_path or "").parent / link[2]).resolve()
        if target.is_dir():  # A site has no page for a folder.
            return link[1]
        relative = os.path.relpath(_in_manual(target), Path(page.file.src_uri).parent)
        return f"[{link[1]}]({Path(relative).as_posix()}{link[3]})"

    return re.sub(r"\[([^][]*)\]\(([\w./-]+)(#[\w-]+|)\)", relinked, markdown)
