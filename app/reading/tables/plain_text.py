"""Splitting a large, plain text into cells, without making a string for each.

The csv module gives the same cells. Looking each of its strings up in a dict takes three times as long.
"""

import numpy as np
from numpy.typing import NDArray

from matchproof.market.lists import Ints, Lists

_LONGEST_CELL = 64
_CACHED_BITS = 18  # Most tables repeat a few names, so the first round has slots that fit the cache.
_MIXER = np.uint64(0x9E3779B97F4A7C15)
_LOW_BYTES = np.array([(1 << 8 * count) - 1 for count in range(9)], np.uint64)


def split_plain(text: str, delimiter: str) -> tuple[Lists, list[str]] | None:
    """A row for each line, as indices into the distinct cells, of which the first is blank. None if it cannot."""
    if "\0" in text or delimiter == " " or not delimiter.isascii():
        return None
    data = text.encode(errors="replace")
    data += b"\n" * (not data.endswith(b"\n")) + bytes(_LONGEST_CELL + 8)
    octets = np.frombuffer(data, np.uint8)
    ends = np.flatnonzero((octets == ord(delimiter)) | (octets == ord("\n"))).astype(np.int32)
    lengths, lasts = np.diff(ends, prepend=np.int32(-1)) - 1, np.flatnonzero(octets[ends] == ord("\n"))
    starts, returns = ends - lengths, octets[ends[lasts] - 1] == ord("\r")
    if np.count_nonzero(returns) < np.count_nonzero(octets == ord("\r")):  # Some line ends in a bare return.
        return split_plain(text.replace("\r\n", "\n").replace("\r", "\n"), delimiter)
    lengths[lasts] -= returns
    if lengths.max() > _LONGEST_CELL:
        return None
    eights = np.ndarray(len(data) - 7, "<u8", data, strides=(1,))
    # Most cells are short, and a few long ones, such as the header's, should not slow them all.
    long = np.flatnonzero(lengths > 8)
    twin = _first_twins(eights, starts, np.where(lengths > 8, 0, lengths))
    twin[long] = long[_first_twins(eights, starts[long], lengths[long])]
    twin[lengths == 0] = np.argmin(lengths)
    distinct = np.flatnonzero((twin == np.arange(len(twin), dtype=np.int32)) & (lengths > 0))
    code_of = np.zeros(len(twin), np.int32)
    code_of[distinct] = np.arange(1, len(distinct) + 1)
    row_starts = np.append(0, lasts + 1)
    cells = ["", *_texts(octets, starts[distinct], lengths[distinct])]
    if '"' in text:
        cells = [cell[1:-1] if len(cell) > 1 and cell[0] == cell[-1] == '"' else cell for cell in cells]
        if '"' in "".join(cells):  # A quotation holds a delimiter, a line break or another.
            return None
    return Lists(row_starts, code_of[twin]), cells


def _texts(octets: NDArray[np.uint8], starts: Ints, lengths: Ints) -> list[str]:
    """One decoding and one split, of the cells gathered with a line break after each."""
    ends = np.cumsum(lengths + 1)
    gathered = octets[np.repeat(starts - (ends - lengths - 1), lengths + 1) + np.arange(ends[-1] if len(ends) else 0)]
    gathered[ends - 1] = ord("\n")
    text = gathered.tobytes().decode()
    return [cell.lstrip(" ") for cell in text.split("\n")[:-1]] if " " in text else text.split("\n")[:-1]


def _first_twins(eights: NDArray[np.uint64], starts: Ints, lengths: Ints) -> Ints:
    """For each cell, the first with the same bytes. `eights` holds the eight bytes from each offset."""
    parts = [
        eights[offset:][starts] & _LOW_BYTES[np.clip(np.arange(_LONGEST_CELL + 1) - offset, 0, 8)].take(lengths)
        for offset in range(0, max(int(lengths.max(initial=0)), 1), 8)
    ]
    twin, waiting = np.empty(len(starts), np.int32), np.arange(len(starts), dtype=np.int32)
    hashes, most_bits = np.zeros(len(starts), np.uint64), _CACHED_BITS
    # Each round settles the cells that equal the first in their slot, and hashes the rest afresh.
    while len(waiting):
        for part in parts:
            hashes ^= part
            hashes *= _MIXER
        bits, most_bits = min(len(waiting).bit_length(), most_bits), 64
        slots, first = (hashes >> np.uint64(64 - bits)).view(np.int64), np.zeros(1 << bits, np.int32)
        first[slots[::-1]] = np.arange(len(waiting), dtype=np.int32)[::-1]
        twin[waiting if len(waiting) < len(twin) else slice(None)] = waiting.take(first).take(slots)
        differs = np.flatnonzero(np.logical_or.reduce([part != part.take(first).take(slots) for part in parts]))
        waiting, hashes, parts = waiting[differs], hashes[differs], [part[differs] for part in parts]
        hashes ^= hashes >> np.uint64(29)
    return twin
