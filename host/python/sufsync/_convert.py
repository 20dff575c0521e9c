"""From what users pass to what the library takes."""

import operator
import os
from collections.abc import Iterable, Sequence
from typing import Any

import numpy as np
from numpy.typing import NDArray

Path = str | os.PathLike[str]
Names = str | Iterable[str]
Numbers = NDArray[np.uint64]
Pattern = bytes | bytearray | memoryview | str | Sequence[int] | NDArray[np.integer[Any]]
Patterns = Sequence[Pattern] | NDArray[Any]
Primers = str | bytes | Sequence[str | bytes]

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


def is_bytes(value: Any) -> bool:
    if isinstance(value, memoryview):
        return value.itemsize == 1 and value.ndim == 1
    return isinstance(value, bytes | bytearray)


def one_pattern(pattern: Any) -> bytes | NDArray[np.uint32]:
    """The library calls this for all but bytes and lists of plain integers."""
    if isinstance(pattern, str):
        return pattern.encode(errors="surrogateescape")
    if is_bytes(pattern):
        return bytes(pattern)
    return symbols(pattern).astype(np.uint32, copy=False)


def pattern_list(patterns: Any) -> tuple[Any, bool]:
    """A list of patterns or a 32-bit array with one a row, and whether there was one alone."""
    if isinstance(patterns, str) or is_bytes(patterns):
        return [patterns], True
    if isinstance(patterns, memoryview) or hasattr(patterns, "__array__"):
        patterns = np.asarray(patterns)
        if patterns.dtype.kind in "iu" and patterns.ndim == 1 and patterns.size:
            return [patterns], True
        if patterns.dtype.kind in "iu" and patterns.ndim == 2:
            return np.require(symbols(patterns.ravel()), np.uint32).reshape(patterns.shape), False
    items = list(patterns)
    alone = bool(items) and isinstance(items[0], int | np.integer)
    return [items] if alone else items, alone


def encoded_names(names: Names) -> list[bytes]:
    """A str is one name."""
    return [os.fsencode(name) for name in ([names] if isinstance(names, str) else names)]


def existing(path: Path) -> bytes:
    """Raises FileNotFoundError and its kin, as `open` would."""
    if path != "-":
        os.stat(path)
    return os.fsencode(path)
