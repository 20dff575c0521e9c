"""What queries give back."""

from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from ._convert import Numbers

HIT = np.dtype([("position", np.uint64), ("strand", "U1")])
MEM = np.dtype([(name, np.uint64) for name in ("pattern", "begin", "end", "count")])
REPEAT = np.dtype([(name, np.uint64) for name in ("record", "begin", "end")])


class Record(NamedTuple):
    """A record, such as one of FASTA or an input file, and its half-open range of positions."""

    name: str
    begin: int
    end: int


class Followers(tuple[NDArray[np.uint32], Numbers]):
    """A pair of arrays: the symbols that follow a pattern, and how often each does."""

    #: How many of the pattern's last symbols were used: all, but with `backoff`.
    length: int


def followers(symbols: NDArray[np.uint32], counts: Numbers, length: int) -> Followers:
    pair = Followers((symbols, counts))
    pair.length = length
    return pair


def stranded(forward: Numbers, reverse: Numbers) -> NDArray[Any]:
    hits = np.empty(len(forward) + len(reverse), HIT)
    hits["position"] = np.concatenate([forward, reverse])
    hits["strand"] = np.repeat(["+", "-"], [len(forward), len(reverse)])
    return hits[np.argsort(hits["position"], kind="stable")]


def split_hits(hits: Numbers, ends: list[int], both: bool) -> list[NDArray[Any]]:
    """An array for each pattern. `ends` has where its forward hits end, and its reverse ones."""
    return [
        stranded(hits[begin:middle], hits[middle:end]) if both else hits[begin:end]
        for begin, middle, end in zip([0, *ends[1::2]], ends[::2], ends[1::2], strict=False)
    ]


def with_positions(mems: NDArray[Any], hits: list[NDArray[Any]]) -> NDArray[Any]:
    rows = np.empty(len(mems), [*MEM.descr, ("positions", object)])
    for name in MEM.names or ():
        rows[name] = mems[name]
    for number, own in enumerate(hits):
        rows["positions"][number] = own
    return rows
