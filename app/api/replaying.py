"""`replay`: recheck the evidence, lemmas, certificates, Coq files and sweeps in a folder, and account for each."""

import json
import os
from collections.abc import Iterator
from contextlib import closing
from dataclasses import dataclass, field
from importlib.util import find_spec
from pathlib import Path
from tempfile import TemporaryDirectory

from matchproof.api.common import Result, deadline_in
from matchproof.market.claims import BlacklistClaim
from matchproof.market.errors import InputError, UndecidedError
from matchproof.market.formats import certificates
from matchproof.market.formats.documents import PREFIX, format_of, names_a_format
from matchproof.market.formats.files import FilePath, marked_encoding, read_bytes
from matchproof.market.formats.saving import same_file
from matchproof.verifier.coq import theory
from matchproof.verifier.coq.rechecking import replay_certificate_files, replay_theory
from matchproof.verifier.evidence import manifest
from matchproof.verifier.evidence.checkers import TOOLS, Checkers, Finding
from matchproof.verifier.evidence.folders import PACKED, Folder, is_litter
from matchproof.verifier.evidence.replay import replay_claim, statement_in
from matchproof.verifier.extracted.rechecking import replay_checker
from matchproof.verifier.sat.ending import ending_tidily
from matchproof.verifier.sat.isolation import isolated
from matchproof.words.evidence import DAMAGED, NO_THEORY, NOT_REPLAYED, UNACCOUNTED

_EVIDENCE_ENDINGS = (".cnf", ".smt2", ".drat", ".v", ".variables.json", PACKED, "results.md")
_PROJECT_PARTS = ("coq", "lemmas", "tight", "sweep.jsonl")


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
            ending_tidily(),
            TemporaryDirectory(prefix="matchproof-", ignore_cleanup_errors=True) as scratch,
            closing(isolated(_walk, (root, checkers, full, Path(scratch)), deadline)) as items,
        ):
            for item in items:
                if not isinstance(item, Finding):
                    result.other_files.append(item)
                elif item.detail == DAMAGED and same_file(item.subject, "/dev/stdout"):
                    result.other_files.append(item.subject)  # It is empty until this very answer is printed.
                else:
                    result.findings.append(item)
    except UndecidedError as error:
        result.findings.append(Finding(str(root), "replay", "not checked", f"{error}, so the rest was not checked"))
    if not result.findings:
        raise InputError(f"{root}: holds no evidence: no {manifest.FILE_NAME}, lemmas or sweep results")
    return result


def evidence_root(folder: FilePath) -> Path:
    if not os.path.isdir(folder):  # noqa: PTH112 (Path.is_dir raises for a name that is too long)
        if os.path.isfile(folder):  # noqa: PTH113
            raise InputError(
                f"{folder}: this is a file; name the folder that holds it, or give a certificate to verify"
            )
        raise InputError(f"{folder}: there is no such folder; name one that --emit wrote, or run this in a checkout")
    return Path(folder)


def folders_under(root: Path, seen: set[Path] | None = None, *, hidden: bool = False) -> Iterator[Folder]:
    """The folder and all below it, through links too. Hidden ones, such as .git, count only if they hold a claim."""
    seen = set() if seen is None else seen
    if root.resolve() in seen:
        return
    try:
        folder, below = Folder(root), sorted(path for path in root.iterdir() if path.is_dir())
    except OSError as error:
        raise InputError(f"{root}: cannot be read: {error.strerror}") from None
    if not hidden or any(format_of(root / name) for name in folder.names | folder.litter):
        yield folder
    for path in below:
        unlisted = hidden or is_litter(path.name) or path.name == "__pycache__"
        yield from folders_under(path, seen | {root.resolve()}, hidden=unlisted)


def _walk(root: Path, checkers: Checkers, in_full: bool, scratch: Path) -> Iterator[Finding | str]:
    for folder in folders_under(root):
        folder.unread |= {name for name in folder.litter if _makes_a_claim(folder.path / name)}
        yield from _findings(folder, checkers, in_full, scratch)
        yield from replay_theory(folder, scratch)
        yield from replay_checker(folder, scratch)
        if _lacks_its_theory(folder):
            yield Finding(str(folder.path / "coq"), "inventory", "not checked", NO_THEORY)
        for path in (folder.path / name for name in sorted(folder.unread)):
            if (form := format_of(path)) == f"{PREFIX}challenge":
                yield Finding(str(path), "inventory", "not checked", NOT_REPLAYED)
            elif form or path.name.lower().endswith(_EVIDENCE_ENDINGS):
                yield Finding(str(path), "inventory", "failed", UNACCOUNTED)
            elif names_a_format(path) or _is_broken_json(path):
                yield Finding(str(path), "inventory", "not checked", DAMAGED)
            else:
                yield str(path)


def _makes_a_claim(path: Path) -> bool:
    return format_of(path) is not None or names_a_format(path)


def _lacks_its_theory(folder: Folder) -> bool:
    """Whether this is the project's `proofs`, or a copy, without the theory. A user's folder may share the name."""
    path = folder.path
    ours = path.resolve().name == "proofs" and any((path / part).exists() for part in _PROJECT_PARTS)
    return (ours or "optimum.md" in folder.names) and not any(
        (path / "coq" / name).exists() for name in theory.digests()
    )


def _is_broken_json(path: Path) -> bool:
    """Such a file may have lost the very words that name its format."""
    if path.suffix.lower() not in (".json", ".jsonl"):
        return False
    if not path.is_file():
        return True
    data = read_bytes(path)
    text = data.decode(marked_encoding(data) or "utf-8", "replace").lstrip()
    try:
        json.JSONDecoder(strict=False).raw_decode(text)
    except (ValueError, RecursionError):
        return True
    return False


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
        form = format_of(folder.path / name)
        if name == "sweep.jsonl" or form == f"{PREFIX}sweep":
            yield from audit.audit_sweep(folder, name, in_full)
        elif form == certificates.FORMAT:
            claim = certificates.load_certificate(folder.take(name))
            result = verify_claim(claim, "direct")
            detail = result.claim if result.verified else "; ".join(result.problems)
            yield Finding(str(folder.path / name), "verify", "passed" if result.verified else "failed", detail)
            if isinstance(claim, BlacklistClaim):
                yield from replay_certificate_files(folder, claim, scratch)
