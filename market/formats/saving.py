"""Writing files whole or not at all, without changing anything else about them."""

import os
import re
import secrets
import stat
from collections.abc import Iterable, Iterator
from contextlib import contextmanager, suppress
from pathlib import Path
from typing import BinaryIO

from matchproof.market.errors import InputError
from matchproof.market.formats.files import FilePath

_DESCRIPTOR = re.compile(r"/(?:dev|proc/(?:self|\d+))/fd/(\d+)")
_MOST_LINKS = 40


@contextmanager
def writing(path: FilePath) -> Iterator[None]:
    """Report whatever the file system refuses as bad input."""
    try:
        yield
    except OSError as error:
        raise InputError(f"{path}: cannot be written: {error.strerror}") from None


def _status(path: FilePath) -> os.stat_result | None:
    try:
        return Path(path).stat()
    except FileNotFoundError:
        return None


def same_file(first: FilePath, second: FilePath) -> bool:
    try:
        return Path(first).samefile(second)
    except OSError:
        return os.path.realpath(first) == os.path.realpath(second)


def require_writable(path: FilePath) -> None:
    """Fail before the work rather than after it."""
    with writing(path):
        status, folder = _status(path), Path(os.path.realpath(path)).parent
        if status and stat.S_ISDIR(status.st_mode):
            raise InputError(f"{path}: cannot be written: it is a folder")
        if status and (not stat.S_ISREG(status.st_mode) or _open_descriptor(path) is not None):
            return
        if status and not (status.st_mode & 0o222 and os.access(path, os.W_OK)):
            raise InputError(f"{path}: cannot be written: it is read-only")
        if not folder.is_dir():
            raise InputError(f"{path}: cannot be written: its folder does not exist")
        if not os.access(folder, os.W_OK):
            raise InputError(f"{path}: cannot be written: its folder is read-only")


def _open_descriptor(path: FilePath) -> int | None:
    """The descriptor through which this process already writes to the file, as it does to /dev/stdout."""
    step = Path(path).absolute()
    for _ in range(_MOST_LINKS):
        if named := _DESCRIPTOR.fullmatch(os.path.normpath(step)):
            return int(named[1])
        if not step.is_symlink():
            break
        step = step.parent / step.readlink()
    for descriptor in (1, 2):
        with suppress(OSError):
            if os.path.samestat(os.fstat(descriptor), Path(path).stat()):
                return descriptor
    return None


def write_atomically(path: FilePath, pieces: Iterable[str | bytes]) -> None:
    """Write beside the file and then rename, so that a failure leaves whatever was there."""
    require_writable(path)
    with writing(path):
        status, descriptor = _status(path), _open_descriptor(path)
        # Renaming would destroy a device or a pipe, or the log that standard output adds to.
        if descriptor is not None or (status and not stat.S_ISREG(status.st_mode)):
            with open(path if descriptor is None else os.dup(descriptor), "wb") as file:  # noqa: PTH123
                _write(file, pieces)
            return
        final = Path(os.path.realpath(path))
        draft = final.with_name(f".{secrets.token_hex(8)}.part")
        try:
            with draft.open("wb") as file:
                if status:
                    _inherit(draft, status, path)
                _write(file, pieces)
                file.flush()
                os.fsync(file.fileno())
            draft.replace(final)
        finally:
            draft.unlink(missing_ok=True)


def _write(file: BinaryIO, pieces: Iterable[str | bytes]) -> None:
    file.writelines(piece.encode(errors="backslashreplace") if isinstance(piece, str) else piece for piece in pieces)


def _inherit(draft: Path, old: os.stat_result, path: FilePath) -> None:
    new = draft.stat()
    if (new.st_uid, new.st_gid) != (old.st_uid, old.st_gid):
        try:
            os.chown(draft, old.st_uid, old.st_gid)
        except PermissionError:
            raise InputError(f"{path}: replacing it would change its owner or group; choose another name") from None
    draft.chmod(stat.S_IMODE(old.st_mode))
