"""From what users pass to what the library takes."""

import operator
import os
from collections.abc import Sequence
from typing import Any

import numpy as np
from numpy.typing import NDArray

Path = str | os.PathLike[str]
Numbers = NDArray[np.uint64]
Pattern = bytes | bytearray | str | Sequence[int] | NDArray[np.integer[Any]]
Patterns = Sequence[Pattern] | NDArray[Any]

NPOS = 2**64 - 1


def natural(name: str, value: int, limit: int = 2**32) -> int:
    if not 0 <= operator.index(value) < limit:
        raise ValueError(f"{name} is {value}, and must be from 0 to {limit - 1}")
    return operator.index(value)


def below(name: str, value: int, limit: int) -> int:
    if not 0 <= operator.index(value) < limit:
        valid = f"it must be from 0 to {limit - 1}" if limit else "the text is empty"
        raise IndexError(f"{name} {value} is out of range: {valid}")
    return operator.index(value)


def integers(values: Any) -> NDArray[Any]:
    array = np.asarray(values)
    if array.dtype.kind in "iu":
        return array
    if isinstance(values, np.ndarray) and array.size and array.dtype != object:
        raise TypeError(f"whole numbers are needed, not {array.dtype}")
    # Python integers that no one dtype holds come as floats or objects.
    exact = np.asarray(values, dtype=object)
    return np.array([operator.index(value) for value in exact.flat], object).reshape(exact.shape)


def symbols(values: Any) -> NDArray[Any]:
    """A flat array of 8, 16 or 32 bits a symbol, which is `values` itself if that is one."""
    array = integers(values)
    if array.ndim != 1:
        raise ValueError(f"symbols must have one dimension, not the shape {array.shape}")
    if array.dtype.kind == "u" and array.itemsize <= 4:
        return np.require(array, array.dtype.newbyteorder("="), ["C", "A"])
    if array.size and not 0 <= int(array.min()) <= int(array.max()) < 2**32:
        raise ValueError(f"symbols must be from 0 to 2^32 - 1, not {array.min()} to {array.max()}")
    return array.astype(np.uint32)


def pattern_list(patterns: Pattern | Patterns) -> tuple[list[Any], bool]:
    """The patterns as bytes or 32-bit arrays, and whether there was one alone."""

    def convert(pattern: Any) -> Any:
        if isinstance(pattern, str):
            return pattern.encode()
        if isinstance(pattern, bytes | bytearray | memoryview):
            return bytes(pattern)
        return symbols(pattern).astype(np.uint32, copy=False)

    if isinstance(patterns, str | bytes | bytearray | memoryview):
        return [convert(patterns)], True
    items: list[Any] = list(patterns)
    if items and isinstance(items[0], int | np.integer):
        return [convert(items)], True
    return [item if type(item) is bytes else convert(item) for item in items], False


def existing(path: Path) -> bytes:
    """Raises FileNotFoundError and its kin, as `open` would."""
    if path != "-":
        os.stat(path)
    return os.fsencode(path)
