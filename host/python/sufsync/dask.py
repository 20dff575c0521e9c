"""Beyond one machine, on the current Dask scheduler. Paths must be on a shared disk."""

import itertools
import json
import os
import tempfile
from collections.abc import Sequence
from typing import Any

import numpy as np
from numpy.typing import NDArray

from . import _core, _opened, _shards
from ._convert import (
    NPOS,
    Path,
    Pattern,
    Patterns,
    below,
    existing,
    natural,
    one_pattern,
    pattern_list,
)
from ._index import Index, _reopen
from ._options import warn
from ._results import Followers, followers

try:
    import dask
    import dask.array
except ImportError as error:
    raise ImportError("sufsync.dask needs Dask: pip install 'sufsync[dask]'") from error

from ._placement import Placement, run

MANIFEST = "manifest.json"
MANIFEST_VERSION = 1


def _ask(path: str, method: str, arguments: tuple[Any, ...], keywords: dict[str, Any]) -> Any:
    return getattr(_reopen(path, True), method)(*arguments, **keywords)


def _ask_block(queries: NDArray[Any], path: str, check: bool, version: bytes, method: str) -> Any:
    return getattr(_reopen(path, check, version), method)(queries, threads=1)


def _map_queries(method: str, index: Index | Path, queries: Any) -> Any:
    """The file's version is an argument, so that it is part of each task's key."""
    file = (
        index.__reduce__()[1]
        if isinstance(index, Index)
        else (os.path.abspath(index), True, _opened.version_of(index))
    )
    meta = np.empty((0,) * np.ndim(queries), np.uint64)
    return dask.array.asarray(queries).map_blocks(_ask_block, *file, method, meta=meta)


def sa(index: Index | Path, ranks: Any) -> Any:
    """`Index.sa` of a Dask array, lazily. Each worker opens the saved index once."""
    return _map_queries("sa", index, ranks)


def isa(index: Index | Path, positions: Any) -> Any:
    """`Index.isa` of a Dask array, lazily. Each worker opens the saved index once."""
    return _map_queries("isa", index, positions)


def lcp(index: Index | Path, ranks: Any) -> Any:
    """`Index.lcp` of a Dask array, lazily. Each worker opens the saved index once."""
    return _map_queries("lcp", index, ranks)


def _portable(patterns: Pattern | Patterns) -> tuple[Any, bool]:
    """As `pattern_list`, in a form that pickles."""
    items, alone = pattern_list(patterns)
    return [one_pattern(item) for item in items] if isinstance(items, list) else items, alone


def _add_up(parts: Sequence[Followers], top: int | None) -> Followers:
    """A shard that backed off further than another has nothing to add."""
    length = max(part.length for part in parts)
    symbols, counts = map(
        np.concatenate, zip(*(part for part in parts if part.length == length), strict=True)
    )
    distinct, places = np.unique(symbols, return_inverse=True)
    sums = np.zeros(len(distinct), np.uint64)
    np.add.at(sums, places, counts)
    order = np.argsort(~sums, kind="stable")[:top]
    return followers(distinct[order], sums[order], length)


class ShardedIndex:
    """A corpus as several indexes. Positions run through them all; ranks are per shard."""

    def __init__(self, folder: Path) -> None:
        """Opens a folder that `build` has finished. Raises OSError or ValueError for any other."""
        path = os.path.join(os.path.abspath(folder), MANIFEST)
        with open(path) as file:
            try:
                manifest = json.load(file)
                if manifest["version"] > MANIFEST_VERSION:
                    raise ValueError(f"{path} is of a newer version: upgrade sufsync")
                #: Each shard's index file.
                self.paths = [
                    os.path.join(os.path.dirname(path), shard["file"])
                    for shard in manifest["shards"]
                ]
                self._sizes: list[int] = [shard["n"] for shard in manifest["shards"]]
            except (json.JSONDecodeError, KeyError, TypeError):
                raise ValueError(f"{path} is damaged, or is no manifest of shards") from None
        self._placement = Placement(len(self.paths))
        #: Where each shard starts. One separator stands between two.
        self.starts = [0, *itertools.accumulate(size + 1 for size in self._sizes)][:-1]

    @classmethod
    def build(
        cls, inputs: Path | Sequence[Path], folder: Path, *, shard_size: int = 2**30, **options: Any
    ) -> "ShardedIndex":
        """Builds shards of about `shard_size` symbols, one task each, unless finished.

        The inputs are files or folders, and all text, all sequences or all tokens. No record is
        cut. `options` are those of `Index.build`. Bad input raises ValueError.
        """
        if shard_size < 1:
            raise ValueError(f"shard_size is {shard_size}, and must be positive")
        options = _shards.all_options(options)
        given = [inputs] if isinstance(inputs, str | os.PathLike) else inputs
        files, notices = _core.list_inputs([existing(path) for path in given])
        cuts = run(
            _shards.cut,
            [(os.path.abspath(path), name, shard_size, options) for path, name in files],
        )
        if len({kind for kind, pieces in cuts if any(piece.symbols > 1 for piece in pieces)}) > 1:
            raise ValueError("the inputs must be all text, all FASTA or FASTQ, or all tokens")
        shards = _shards.group([piece for _, pieces in cuts for piece in pieces], shard_size)
        if not shards:
            raise ValueError("the inputs have no records")

        folder = os.path.abspath(folder)
        os.makedirs(folder, exist_ok=True)
        names = [_shards.file_name(shard, options) for shard in shards]
        targets = [os.path.join(folder, name) for name in names]
        built = run(_shards.build, zip(shards, targets, itertools.repeat(options)))
        entries = [{"file": name, "n": size} for name, (size, _) in zip(names, built, strict=True)]
        notices += [notice for _, more in built for notice in more]
        warn([] if options["quiet"] else list(dict.fromkeys(notices)))
        with tempfile.NamedTemporaryFile("w", dir=folder, delete=False) as file:
            json.dump({"version": MANIFEST_VERSION, "shards": entries}, file, indent=1)
            file.flush()
            os.fsync(file.fileno())
        os.chmod(file.name, os.stat(targets[0]).st_mode)
        os.replace(file.name, os.path.join(folder, MANIFEST))
        return cls(folder)

    def __len__(self) -> int:
        return self.starts[-1] + self._sizes[-1]

    def _search(self, method: str, items: Any, **keywords: Any) -> list[Any]:
        if method != "next" and not all(map(len, items)):
            raise ValueError("a pattern is empty")
        return self._placement.run(
            _ask,
            {shard: (path, method, (items,), keywords) for shard, path in enumerate(self.paths)},
        )

    def count(self, patterns: Pattern | Patterns, *, strand: str = "forward") -> Any:
        """As `Index.count`, but that an empty pattern raises ValueError."""
        items, alone = _portable(patterns)
        counts = np.sum(self._search("count", items, strand=strand), axis=0, dtype=np.uint64)
        return int(counts[0]) if alone else counts

    def locate(
        self, patterns: Pattern | Patterns, *, limit: int | None = None, strand: str = "forward"
    ) -> Any:
        """As `Index.locate`, but `limit` takes any that many hits."""
        items, alone = _portable(patterns)
        found = []
        for parts in zip(*self._search("locate", items, limit=limit, strand=strand), strict=True):
            hits = np.concatenate(parts)
            positions = hits["position"] if strand == "both" else hits
            positions += np.repeat(np.array(self.starts, np.uint64), [len(part) for part in parts])
            found.append(hits[:limit])
        return found[0] if alone else found

    def next(
        self, patterns: Pattern | Patterns, *, top: int | None = None, backoff: bool = False
    ) -> Any:
        """As `Index.next`."""
        items, alone = _portable(patterns)
        most = None if top is None else natural("top", top, NPOS)
        found = [
            _add_up(parts, most)
            for parts in zip(*self._search("next", items, backoff=backoff), strict=True)
        ]
        return found[0] if alone else found

    def extract(self, begin: int = 0, end: int | None = None) -> Any:
        """As `Index.extract`."""
        stop = len(self) if end is None else below("end", end, len(self) + 1)
        below("begin", begin, stop + 1)
        parts = self._placement.run(
            _ask,
            {
                shard: (
                    self.paths[shard],
                    "extract",
                    (max(begin - start, 0), min(stop - start, size)),
                    {},
                )
                for shard, (start, size) in enumerate(zip(self.starts, self._sizes, strict=True))
                if start <= stop and begin <= start + size
            },
        )
        if isinstance(parts[0], bytes):
            return b"\n".join(parts)
        if len(parts) > 1:
            raise IndexError(f"range {begin}:{stop} crosses the end of a record")
        return parts[0]
