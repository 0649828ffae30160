"""A folder of evidence, plain or packed, that remembers which of its files were looked at."""

import lzma
from pathlib import Path

from matchproof.market import limits

PACKED = ".xz"


def is_litter(name: str) -> bool:
    """Whether a file browser or an interrupted write left the file there."""
    return name.startswith(".") or name.lower() in ("thumbs.db", "desktop.ini")


def compressed(text: str) -> bytes:
    return lzma.compress(text.encode(), preset=9)


class Folder:
    def __init__(self, path: Path) -> None:
        self.path = path
        files = {entry.name for entry in path.iterdir() if not entry.is_dir()}
        self.litter = set(filter(is_litter, files))
        self.names = files - self.litter
        self.unread = set(self.names)

    def take(self, name: str) -> Path:
        self.unread.discard(name)
        return self.path / name

    def text(self, name: str) -> str | None:
        """The file's text, or None if it is missing or unreadable."""
        path = self.take(name)
        try:
            if not path.is_file() or path.stat().st_size > limits.FILE_BYTES:
                return None
            data = path.read_bytes()
            if name.endswith(PACKED):
                stream = lzma.LZMADecompressor()
                data = stream.decompress(data, limits.FILE_BYTES)
                if not stream.eof or stream.unused_data:
                    return None
            return data.decode("utf-8-sig").replace("\r\n", "\n")
        except (OSError, UnicodeDecodeError, lzma.LZMAError):
            return None
