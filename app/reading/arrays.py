"""NumPy arrays as a side's lists: numbers of the other side in order, or a matrix of ranks or scores."""

from typing import Any

import numpy as np
from numpy.typing import NDArray

from matchproof.market import limits
from matchproof.market.errors import InputError, located, notify
from matchproof.market.lists import Lists
from matchproof.market.tiers import TiedLists
from matchproof.reading.options import Told
from matchproof.reading.ranking import zeros_note
from matchproof.reading.sections import Section


def is_matrix(data: object) -> bool:
    """Whether the data is a 2-D array, or rows of numbers as OR-Tools' examples have them."""
    if isinstance(data, list | tuple) and data and all(isinstance(row, list | tuple) for row in data):
        numeric = all(isinstance(cell, int | float | np.number) for row in data for cell in row)
        return numeric and len(set(map(len, data))) == 1
    return isinstance(data, np.ndarray) and data.ndim == 2


def plain_vector(section: Section, masked_means: int | None) -> Section:
    """A matching or capacities without NumPy's subclasses, which would hide a mask or add a dimension."""
    data = section.data
    if not isinstance(data, np.ma.MaskedArray | np.matrix):
        return section
    array = np.asarray(data)
    if np.ma.is_masked(data):
        if masked_means is None:
            raise InputError(f"{section.origin}: some are masked; give each a number")
        array = np.where(np.ma.getmaskarray(data), masked_means, array.astype(np.promote_types(array.dtype, np.int8)))
    return Section(array.ravel() if array.ndim == 2 and 1 in array.shape else array, section.origin)


def side_from_matrix(section: Section, told: Told) -> tuple[Section, int | None]:
    """The side's lists, and how many the other side has if the matrix shows it."""
    array, absent = np.asarray(section.data), np.ma.getmask(section.data)
    layout = told.take("layout")
    with located(section.origin):
        if layout == "long":
            raise InputError("an array is not read in long form; pass it as a DataFrame with named columns")
        limits.require_within(array.size, limits.ENTRIES, "list entries")
        values = None if layout == "choices" else told.take("values")
        if layout == "matrix" and not values:
            raise InputError("a matrix could hold ranks or scores; pass values='ranks' or values='scores'")
        turned = told.take("lists-run") == "down" or told.take("rows") not in (None, told.part)
        if turned:
            array, absent = array.T, np.transpose(absent)
        if values:
            return _ranked(section.origin, array, absent, values, told), array.shape[1]
        if absent.any() and array.dtype.kind in "iu":
            array = np.where(absent, -1, array.astype(np.int64))
    return Section(array, section.origin), None


def _ranked(origin: str, array: NDArray[Any], absent: Any, values: str, told: Told) -> Section:
    if array.dtype.kind not in "iuf":
        raise InputError(f"{values} must be numbers, not {array.dtype}")
    listed = ~(absent | np.isnan(array))
    if values == "ranks":
        listed &= (array != -1) & (array != np.inf)
        _require_one_start(array, listed)
    elif zeros := int(np.count_nonzero(listed & (array <= 0))):
        told.options.heeded.add("keep-zero-scores")
        if not told.options.keep_zero_scores:
            notify(zeros_note(origin, zeros).replace("--keep-zero-scores", "keep_zero_scores=True"))
            listed &= array > 0
    # Complementing reverses the order of whole numbers, signed or not, and cannot overflow.
    keys = array if values == "ranks" else -array if array.dtype.kind == "f" else ~array
    order = np.lexsort((keys, ~listed), axis=1)
    keys, listed = np.take_along_axis(keys, order, axis=1), np.take_along_axis(listed, order, axis=1)
    tied = (keys[:, 1:] == keys[:, :-1]) & listed[:, 1:]
    if not tied.any():
        return Section(np.where(listed, order, -1), origin)
    lists = Lists.from_lengths(listed.sum(axis=1), order[listed])
    rows = TiedLists.of(lists, np.pad(tied, ((0, 0), (1, 0)))[listed]).named(range(array.shape[1]))
    return Section(dict(enumerate(rows)), origin)


def _require_one_start(ranks: NDArray[Any], listed: NDArray[np.bool_]) -> None:
    if (negative := listed & (ranks < 0)).any():
        raise InputError(f"list {negative.any(axis=1).argmax()} has a negative rank; only -1 means unacceptable")
    from_zero = (listed & (ranks == 0)).any(axis=1)
    if from_zero.any() and (from_one := listed.any(axis=1) & ~from_zero & (listed | (ranks != 0)).all(axis=1)).any():
        raise InputError(
            f"list {from_zero.argmax()} has a rank of 0 and list {from_one.argmax()} has none, so 0 could mean best or "
            "unacceptable; start every list at one rank, and mark the unacceptable with -1, NaN or a mask"
        )
