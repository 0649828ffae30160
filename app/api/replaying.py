"""`replay`: recheck the evidence, lemmas, certificates, Coq files and sweeps in a folder, and account for each."""

import os
import re
from collections.abc import Iterator
from contextlib import closing
from dataclasses import dataclass, field
from importlib.util import find_spec
from pathlib import Path
from tempfile import TemporaryDirectory

from matchproof.api.common import Result, deadline_in
from matchproof.market.claims import BlacklistClaim
from matchproof.market.errors import InputError, UndecidedError
from matchproof.market.formats.certificates import load_certificate
from matchproof.market.formats.files import FilePath, read_bytes
from matchproof.verifier.coq.rechecking import replay_certificate_files, replay_theory
from matchproof.verifier.evidence import manifest
from matchproof.verifier.evidence.checkers import TOOLS, Checkers, Finding
from matchproof.verifier.evidence.folders import PACKED, Folder, is_litter
from matchproof.verifier.evidence.replay import replay_claim, statement_in
from matchproof.verifier.sat.isolation import isolated

_EVIDENCE_ENDINGS = (".cnf", ".smt2", ".drat", ".v", ".variables.json", PACKED, "results.md")


@dataclass(frozen=True)
class ReplayResult(Result):
    """Each finding has a `subject`, a `checker`, a `detail` and a `status`.

    A status is passed, failed, not checked or taken on trust. `other_files` hold no evidence, and were not read.
    """

    findings: list[Finding]
    other_files: list[str] = field(default_factory=list)
    _also_shown = ("passed", "verified", "taken_on_trust")

    @property
    def passed(self) -> bool | None:
        """False if a check failed, None if one could not be made, and otherwise True."""
        statuses = {finding.status for finding in self.findings}
        return (
            False if "failed" in statuses else None if "not checked" in statuses or "passed" not in statuses else True
        )

    @property
    def taken_on_trust(self) -> int:
        """How many tasks of a sweep were not rerun."""
        return sum(finding.count for finding in self.findings if finding.status == "taken on trust")

    @property
    def verified(self) -> bool | None:
        """As `passed`, but None if anything was taken on trust."""
        return None if self.passed and self.taken_on_trust else self.passed


def replay(folder: FilePath = "proofs", *, timeout: float | None = None, full: bool = False) -> ReplayResult:
    """Recheck everything under `folder`, within `timeout` seconds in all. `full` reruns every task of a sweep."""
    deadline = deadline_in(timeout)
    root = evidence_root(folder)
    result = ReplayResult([])
    missing = frozenset(tool for tool in TOOLS if not find_spec(tool))
    checkers = Checkers(missing=missing) if timeout is None else Checkers(timeout, missing)
    try:
        # The scratch folder is made here, since a child that is killed cannot tidy up.
        with (
            TemporaryDirectory(prefix="matchproof-", ignore_cleanup_errors=True) as scratch,
            closing(isolated(_walk, (root, checkers, full, Path(scratch)), deadline)) as items,
        ):
            for item in items:
                if isinstance(item, Finding):
                    result.findings.append(item)
                else:
                    result.other_files.append(item)
    except UndecidedError as error:
        result.findings.append(Finding(str(root), "replay", "not checked", f"{error}, so the rest was not checked"))
    if not result.findings:
        raise InputError(f"{root}: holds no evidence: no {manifest.FILE_NAME}, lemmas or sweep results")
    return result


def evidence_root(folder: FilePath) -> Path:
    if not os.path.isdir(folder):  # noqa: PTH112 (Path.is_dir raises for a name that is too long)
        raise InputError(f"{folder}: there is no such folder; name one that --emit wrote, or run this in a checkout")
    return Path(folder)


def folders_under(root: Path, seen: set[Path] | None = None) -> Iterator[Folder]:
    """The folder and all below it, through links too."""
    seen = set() if seen is None else seen
    if root.resolve() in seen:
        return
    try:
        folder, below = Folder(root), sorted(path for path in root.iterdir() if path.is_dir())
    except OSError as error:
        raise InputError(f"{root}: cannot be read: {error.strerror}") from None
    yield folder
    for path in below:
        if not is_litter(path.name) and path.name != "__pycache__":
            yield from folders_under(path, seen | {root.resolve()})


def _walk(root: Path, checkers: Checkers, in_full: bool, scratch: Path) -> Iterator[Finding | str]:
    for folder in folders_under(root):
        yield from _findings(folder, checkers, in_full, scratch)
        yield from replay_theory(folder, scratch)
        for name in sorted(folder.unread):
            if name.lower().endswith(_EVIDENCE_ENDINGS) or _format_of(folder.path / name):
                detail = "it looks like evidence, but no claim, lemma or sweep in its folder accounts for it"
                yield Finding(str(folder.path / name), "inventory", "failed", detail)
            else:
                yield str(folder.path / name)


def _findings(folder: Folder, checkers: Checkers, in_full: bool, scratch: Path) -> Iterator[Finding]:
    from matchproof.api.verifying import verify_claim
    from matchproof.theorems import audit
    from matchproof.verifier.evidence import lemma_scripts

    if manifest.FILE_NAME in folder.names:
        statement = statement_in(folder)
        yield from audit.judge_filing(folder, statement)
        yield from replay_claim(folder, statement, checkers)
    if lemma_scripts.holds_lemmas(folder):
        yield from lemma_scripts.replay_lemmas(folder, checkers)
    for name in sorted(folder.unread):
        form = _format_of(folder.path / name)
        if name == "sweep.jsonl" or form == "sweep":
            yield from audit.audit_sweep(folder, name, in_full)
        elif form == "certificate":
            claim = load_certificate(folder.take(name))
            result = verify_claim(claim, "direct")
            detail = result.claim if result.verified else "; ".join(result.problems)
            yield Finding(str(folder.path / name), "verify", "passed" if result.verified else "failed", detail)
            if isinstance(claim, BlacklistClaim):
                yield from replay_certificate_files(folder, claim, scratch)


def _format_of(path: Path) -> str | None:
    """Which of matchproof's own formats a JSON file says it is in."""
    if path.suffix.lower() not in (".json", ".jsonl") or not path.is_file():
        return None
    named = re.search(rb'"format"\s*:\s*"matchproof-(\w+)"', read_bytes(path).replace(b"\0", b""))
    return named[1].decode() if named else None
