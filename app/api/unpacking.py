"""`unpack`: write packed evidence out as plain files, for other people's tools."""

from pathlib import Path

from matchproof.api.replaying import evidence_root, folders_under
from matchproof.market.errors import InputError, located
from matchproof.market.formats.files import FilePath, read_bytes
from matchproof.market.formats.saving import write_atomically, writing
from matchproof.market.progress import announce
from matchproof.verifier.evidence import manifest
from matchproof.verifier.evidence.folders import PACKED, Folder
from matchproof.verifier.evidence.replay import statement_in
from matchproof.verifier.evidence.statements import FalseStatementError, rebuilt_files


def unpack(folder: FilePath, destination: FilePath) -> list[str]:
    """Write each claim and lemma under `folder` out in full, and return the files. Nothing is checked."""
    root, out = evidence_root(folder), Path(destination)
    with writing(out):
        if out.exists() and any(out.iterdir()):
            raise InputError(f"{out}: is not empty; give a new or empty folder")
    written = []
    for found in list(folders_under(root)):
        announce(f"unpacking {found.path}")
        for name, content in _plain_files(found).items():
            with writing(path := out / found.path.relative_to(root) / name):
                path.parent.mkdir(parents=True, exist_ok=True)
            write_atomically(path, [content])
            written.append(str(path))
    if not written:
        raise InputError(f"{root}: holds no claim and no lemmas")
    return written


def _plain_files(folder: Folder) -> dict[str, str | bytes]:
    from matchproof.verifier.evidence import lemma_scripts

    files: dict[str, str | bytes] = {}
    if lemma_scripts.holds_lemmas(folder):
        files |= {script.name: script.text for script in lemma_scripts.all_scripts()}
    if manifest.FILE_NAME not in folder.names:
        return files
    statement = statement_in(folder)
    with located(path := folder.path / manifest.FILE_NAME):
        try:
            queries = statement.queries()
        except FalseStatementError as error:
            raise InputError(f"its claim is false: {error}") from None
    for query in queries:
        files |= rebuilt_files(statement, query)
        if not query.satisfiable:
            name = f"{query.name}.drat"
            if (proof := folder.text(name + PACKED) or folder.text(name)) is None:
                raise InputError(f"{folder.path / name}{PACKED}: is missing or unreadable")
            files[name] = proof
    return files | {manifest.FILE_NAME: read_bytes(path)}
