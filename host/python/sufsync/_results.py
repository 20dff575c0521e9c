"""What queries give back."""

from dataclasses import dataclass
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from ._convert import Numbers


class Record(NamedTuple):
    """A record, such as one of FASTA or an input file, and its half-open range of positions."""

    name: str
    begin: int
    end: int


class Passage(NamedTuple):
    """A hit with the text around it.

    Text is a str, in which a byte that is not UTF-8 is a lone surrogate, as in `os.fsdecode`.
    Tokens are a list of numbers.
    """

    record: str
    offset: int
    before: str | list[int]
    match: str | list[int]
    after: str | list[int]
    strand: str
    differences: int
    """Its mismatches or edits."""


@dataclass(frozen=True)
class Frequent:
    """A string, how often it occurs, and in how many records. `text` is as in `Passage`."""

    count: int
    records: int
    length: int
    text: str | list[int]


class Followers(tuple[NDArray[np.uint32], Numbers]):
    """A pair of arrays: the symbols that follow a pattern, and how often each does."""

    length: int
    """How many of the pattern's last symbols were used. Without `backoff`, that is all."""
    ends: int
    """How many records end after those symbols."""


def followers(symbols: NDArray[np.uint32], counts: Numbers, length: int, ends: int) -> Followers:
    pair = Followers((symbols, counts))
    pair.length, pair.ends = length, ends
    return pair


def hit_rows(forward: Numbers, reverse: Numbers, both: bool, **more: NDArray[Any]) -> NDArray[Any]:
    """Positions alone, or rows that also have the strand or more columns."""
    if not both and not more:
        return forward
    columns: dict[str, NDArray[Any]] = {"position": np.concatenate([forward, reverse])}
    if both:
        columns["strand"] = np.repeat(["+", "-"], [len(forward), len(reverse)])
    hits = rows_of(columns | more)
    return hits[np.argsort(hits["position"], kind="stable")]


def rows_of(columns: dict[str, NDArray[Any]]) -> NDArray[Any]:
    size = len(next(iter(columns.values())))
    rows = np.empty(size, [(name, column.dtype) for name, column in columns.items()])
    for name, column in columns.items():
        rows[name] = column
    return rows


def split_hits(hits: Numbers, ends: list[int], both: bool) -> list[NDArray[Any]]:
    """An array for each pattern. `ends` has where its forward hits end, and its reverse ones."""
    return [
        hit_rows(hits[begin:middle], hits[middle:end], True) if both else hits[begin:end]
        for begin, middle, end in zip([0, *ends[1::2]], ends[::2], ends[1::2], strict=False)
    ]


def with_positions(mems: NDArray[Any], hits: list[NDArray[Any]]) -> NDArray[Any]:
    rows = np.empty(len(mems), [*mems.dtype.descr, ("positions", object)])
    for name in mems.dtype.names or ():
        rows[name] = mems[name]
    for number, own in enumerate(hits):
        rows["positions"][number] = own
    return rows


def mum_rows(numbers: Numbers, holders: int) -> NDArray[Any]:
    """`numbers` has each MUM's length, and then each holder's record, offset and 1 if reversed."""
    table = numbers.reshape(-1, 1 + 3 * holders)
    places = [("record", np.uint64), ("offset", np.uint64), ("strand", "U1")]
    rows = np.empty(len(table), [("length", np.uint64), *((*own, (holders,)) for own in places)])
    rows["length"], rows["record"], rows["offset"] = table[:, 0], table[:, 1::3], table[:, 2::3]
    rows["strand"] = np.where(table[:, 3::3], "-", "+")
    return rows
