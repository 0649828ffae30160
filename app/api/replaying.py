"""`replay`: recheck exported evidence, first-order lemmas and sweep results found under a folder."""

from collections.abc import Iterator
from dataclasses import dataclass
from pathlib import Path

from matchproof.api.common import Result, require_seconds
from matchproof.market.errors import InputError
from matchproof.market.formats.files import FilePath
from matchproof.verifier.evidence import manifest
from matchproof.verifier.evidence.checkers import Finding
from matchproof.verifier.evidence.replay import replay_folder

_QUERY_SUFFIXES = (".cnf", ".smt2", ".drat")
_LEMMA_ENDINGS = (".proof.smt2", ".model.smt2", ".countermodel.smt2")


@dataclass(frozen=True)
class ReplayResult(Result):
    """Each finding has a `subject`, a `checker`, a `status` (passed, failed or not checked) and a `detail`."""

    findings: list[Finding]

    @property
    def verified(self) -> bool | None:
        """False if anything failed, None if anything was not checked, and otherwise True."""
        statuses = {finding.status for finding in self.findings}
        return False if "failed" in statuses else True if statuses == {"passed"} else None


def replay(folder: FilePath = "proofs", *, timeout: float = 120) -> ReplayResult:
    """Recheck everything under `folder`. `timeout` is for each call to a solver."""
    require_seconds(timeout)
    root = Path(folder)
    if not root.is_dir():
        raise InputError(f"{root}: there is no such folder; name one that --emit wrote, or run this in a checkout")
    folders = [root, *sorted(path for path in root.rglob("*") if path.is_dir())]
    findings = [finding for place in folders for finding in _findings(place, timeout)]
    if not findings:
        raise InputError(f"{root}: holds no evidence: no {manifest.FILE_NAME}, lemmas or sweep results")
    return ReplayResult(findings)


def _findings(folder: Path, timeout: float) -> Iterator[Finding]:
    names = [path.name for path in folder.iterdir()]
    if manifest.FILE_NAME in names:
        yield from replay_folder(folder, timeout)
    elif any(name.endswith(_LEMMA_ENDINGS) for name in names):
        from matchproof.verifier.evidence.lemma_scripts import replay_lemmas

        yield from replay_lemmas(folder, timeout)
    elif any(name.endswith(_QUERY_SUFFIXES) for name in names):
        yield Finding(str(folder), "rebuild", "failed", f"there are queries but no {manifest.FILE_NAME} to say of what")
    if "sweep.jsonl" in names:
        from matchproof.theorems.audit import audit_sweep

        yield from audit_sweep(folder / "sweep.jsonl", timeout)
