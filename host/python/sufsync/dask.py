"""Builds and queries on many machines, with the current Dask scheduler.

Every path must be on a disk that all workers share.
"""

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
from ._options import warn, with_defaults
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
    try:
        return getattr(_reopen(path, True), method)(*arguments, **keywords)
    finally:
        _opened.trim()


def _ask_block(queries: NDArray[Any], path: str, check: bool, version: bytes, method: str) -> Any:
    try:
        return getattr(_reopen(path, check, version), method)(queries, threads=1)
    finally:
        _opened.trim()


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
    longest = [part for part in parts if part.length == length]
    symbols, counts = map(np.concatenate, zip(*longest, strict=True))
    distinct, places = np.unique(symbols, return_inverse=True)
    sums = np.zeros(len(distinct), np.uint64)
    np.add.at(sums, places, counts)
    order = np.argsort(~sums, kind="stable")[:top]
    return followers(distinct[order], sums[order], length, sum(part.ends for part in longest))


class ShardedIndex:
    """A corpus that is cut into shards, each with an index of its own.

    Positions count through the whole corpus. Ranks have a meaning only within one shard.
    """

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
                self._names = {
                    os.fsencode(path): os.fsencode(name)
                    for path, name in dict(manifest.get("files", {})).items()
                }
            except (json.JSONDecodeError, KeyError, TypeError):
                raise ValueError(f"{path} is damaged, or is no manifest of shards") from None
        self._placement = Placement(len(self.paths))
        #: Where each shard starts. One separator stands between two.
        self.starts = [0, *itertools.accumulate(size + 1 for size in self._sizes)][:-1]

    @classmethod
    def build(
        cls, inputs: Path | Sequence[Path], folder: Path, *, shard_size: int = 2**30, **options: Any
    ) -> "ShardedIndex":
        """Builds shards of about `shard_size` symbols, a task for each that is not finished yet.

        The inputs are files or folders, and all text, all sequences or all tokens. No record is
        cut. `options` are those of `Index.build`. Bad input raises ValueError.
        """
        if shard_size < 1:
            raise ValueError(f"shard_size is {shard_size}, and must be positive")
        options = with_defaults(options, Index.build)
        given = [inputs] if isinstance(inputs, str | os.PathLike) else inputs
        files, notices = cls._name_files([existing(path) for path in given], folder)
        cuts = run(_shards.cut, [(path, name, shard_size, options) for path, name in files])
        if len({kind for kind, parts in cuts if any(part.symbols > 1 for part in parts)}) > 1:
            raise ValueError("the inputs must be all text, all FASTA or FASTQ, or all tokens")
        shards = _shards.group([part for _, parts in cuts for part in parts], shard_size)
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
            listed = {os.fsdecode(path): os.fsdecode(name) for path, name in files}
            manifest = {"version": MANIFEST_VERSION, "shards": entries, "files": listed}
            json.dump(manifest, file, indent=1)
            file.flush()
            os.fsync(file.fileno())
        os.chmod(file.name, os.stat(targets[0]).st_mode)
        os.replace(file.name, os.path.join(folder, MANIFEST))
        return cls(folder)

    @classmethod
    def _name_files(
        cls, paths: list[bytes], folder: Path
    ) -> tuple[list[tuple[bytes, bytes]], list[bytes]]:
        """Each file's absolute path and name, and notices. A file keeps its name in the folder."""
        files, notices = _core.list_inputs(paths)
        names = [name for _, name in files]
        try:
            before = ShardedIndex(folder)
        except (OSError, ValueError):
            before = None
        if before is not None:
            short = [name for path in paths for _, name in _core.list_inputs([path])[0]]
            old = before._names or _shards.guess_names(files, short, before.paths)
            names = _shards.keep_names(files, short, old)
        whole = [os.path.abspath(path) for path, _ in files]
        return list(zip(whole, names, strict=True)), notices

    def __len__(self) -> int:
        return self.starts[-1] + self._sizes[-1]

    def _search(self, method: str, items: Any, **keywords: Any) -> list[Any]:
        if method not in ("next", "score") and not all(map(len, items)):
            raise ValueError("a pattern is empty")
        return self._placement.run(
            _ask,
            {shard: (path, method, (items,), keywords) for shard, path in enumerate(self.paths)},
        )

    def count(
        self,
        patterns: Pattern | Patterns,
        *,
        strand: str = "forward",
        mismatches: int | None = None,
        iupac: bool = False,
    ) -> Any:
        """As `Index.count`, except that an empty pattern raises ValueError."""
        items, alone = _portable(patterns)
        parts = self._search("count", items, strand=strand, mismatches=mismatches, iupac=iupac)
        counts = np.sum(parts, axis=0, dtype=np.uint64)
        return int(counts[0]) if alone else counts

    def locate(
        self,
        patterns: Pattern | Patterns,
        *,
        limit: int | None = None,
        strand: str = "forward",
        mismatches: int | None = None,
        iupac: bool = False,
    ) -> Any:
        """As `Index.locate`, except that `limit` may keep any of the hits."""
        items, alone = _portable(patterns)
        how = {"limit": limit, "strand": strand, "mismatches": mismatches, "iupac": iupac}
        found = []
        for parts in zip(*self._search("locate", items, **how), strict=True):
            hits = np.concatenate(parts)
            positions = hits["position"] if hits.dtype.names else hits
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
        if backoff:
            # A shard in which records only end after the suffix has backed off further.
            used = [item[len(item) - one.length :] for item, one in zip(items, found, strict=True)]
            for one, *parts in zip(found, *self._search("next", used, top=0), strict=True):
                one.ends = sum(part.ends for part in parts)
        return found[0] if alone else found

    def score(self, documents: Pattern | Patterns) -> NDArray[Any]:
        """As `Index.score`."""
        parts = np.stack(self._search("score", _portable(documents)[0]))
        rows: NDArray[Any] = parts[0].copy()
        rows["length"] = parts["length"].max(axis=0)
        for field in ("context", "count"):
            rows[field] = (parts[field] * (parts["length"] == rows["length"])).sum(axis=0)
        return rows

    def _holders(self, by: str) -> tuple[list[str], list[NDArray[np.uint64]]]:
        """Their names, and for each shard the numbers that its own have among them."""
        asked = {shard: (path, "holders", (), {"by": by}) for shard, path in enumerate(self.paths)}
        names: list[str] = []
        known: dict[str, int] = {}
        numbers = []
        for own in self._placement.run(_ask, asked):
            for name in own if by != "record" else ():
                known.setdefault(name, len(known))
            places = (
                range(len(names), len(names) + len(own)) if by == "record" else map(known.get, own)
            )
            numbers.append(np.fromiter(places, np.uint64))
            names += own
        return names if by == "record" else list(known), numbers

    def holders(self, by: str = "record") -> list[str]:
        """As `Index.holders`."""
        return self._holders(by)[0]

    def tally(
        self,
        patterns: Pattern | Patterns,
        by: str = "record",
        *,
        strand: str = "forward",
        mismatches: int | None = None,
        iupac: bool = False,
    ) -> NDArray[Any]:
        """As `Index.tally`, except that an empty pattern raises ValueError."""
        items, _ = _portable(patterns)
        parts = self._search(
            "tally", items, by=by, strand=strand, mismatches=mismatches, iupac=iupac
        )
        rows = np.concatenate(parts)
        rows["holder"] = np.concatenate(
            [
                numbers[part["holder"]]
                for part, numbers in zip(parts, self._holders(by)[1], strict=True)
            ]
        )
        rows.sort(order=["pattern", "holder"])
        _, firsts = np.unique(rows[["pattern", "holder"]], return_index=True)
        merged: NDArray[Any] = rows[firsts]
        merged["count"] = np.add.reduceat(rows["count"], firsts)
        return merged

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
