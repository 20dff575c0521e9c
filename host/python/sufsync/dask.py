"""Builds and queries on many machines, with the current Dask scheduler.

Every path must be on a disk that all workers share.
"""

import itertools
import os
from collections.abc import Callable, Sequence
from typing import Any

import numpy as np
from numpy.typing import NDArray

from . import _core, _opened, _shards
from ._convert import NPOS, Path, Pattern, Patterns, Primers, existing, one_pattern, pattern_list
from ._index import Index, _reopen
from ._options import warn, with_defaults, with_shard_size
from ._results import Frequent, Record

try:
    import dask
    import dask.array
except ImportError as error:
    raise ImportError("sufsync.dask needs Dask: pip install 'sufsync[dask]'") from error

from ._placement import Placement, run

MANIFEST = _opened.MANIFEST
MANIFEST_VERSION = 1


def _ask(path: str, batch: Any, question: Any) -> Any:
    try:
        return _core.answer_question(_reopen(path, True)._core, batch, question)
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
        index.__reduce__()[1][:3]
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


def _not_empty(patterns: Pattern | Patterns) -> Any:
    """The same patterns. An iterator has been read, so they come as a list."""
    items, alone = pattern_list(patterns)
    if not all(len(one_pattern(item) if isinstance(items, list) else item) for item in items):
        raise ValueError("a pattern is empty")
    return items[0] if alone else items


class ShardedIndex:
    """A corpus in shards, which the workers search. `Index.open` takes its folder too.

    Positions count through the whole corpus. Ranks have a meaning only within one shard. Each
    query is that of `Index`, except that count, locate and tally refuse an empty pattern.
    """

    def __init__(self, folder: Path) -> None:
        """Opens a folder that `build` has finished. Raises OSError or ValueError for any other."""
        self._folder = os.path.abspath(folder)
        with open(os.path.join(self._folder, MANIFEST), "rb") as file:
            self._manifest = file.read()
        shards, names = _core.read_manifest(os.fsencode(self._folder), self._manifest)
        #: Each shard's index file.
        self.paths = [os.path.join(self._folder, os.fsdecode(name)) for name, _ in shards]
        self._sizes = [size for _, size in shards]
        self._names = dict(names)
        self._placement = Placement(len(self.paths))
        #: Where each shard starts. One separator stands between two.
        self.starts = [0, *itertools.accumulate(size + 1 for size in self._sizes)][:-1]
        self._opened: Index | None = None

    def __getstate__(self) -> dict[str, Any]:
        return self.__dict__ | {"_opened": None}

    @property
    def _index(self) -> Index:
        """It knows the records and joins the answers, and sends each shard's question to Dask."""
        paths, placement = self.paths, self._placement

        def ask(batch: Any, questions: dict[int, Any]) -> list[Any]:
            calls = {shard: (paths[shard], batch, own) for shard, own in questions.items()}
            return placement.run(_ask, calls)

        if self._opened is None:
            core = _core.open_on_cluster(os.fsencode(self._folder), self._manifest, ask)
            self._opened = Index(core)
        return self._opened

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
        notices += [notice for _, more in built for notice in more]
        warn([] if options["quiet"] else list(dict.fromkeys(notices)))
        inputs_named = [(*file, 0, 0, NPOS) for file in files]
        flags = with_shard_size(options, shard_size)
        _core.commit_shards(os.fsencode(folder), names, inputs_named, flags)
        return cls(folder)

    @classmethod
    def _name_files(
        cls, paths: list[bytes], folder: Path
    ) -> tuple[list[tuple[bytes, bytes]], list[bytes]]:
        """Each file's absolute path and name, and notices. A file keeps its name in the folder."""
        files, notices = _core.list_inputs(paths, os.fsencode(folder))
        names = [name for _, name in files]
        try:
            before = ShardedIndex(folder)
        except (OSError, ValueError):
            before = None
        if before is not None:
            short = [
                name
                for path in paths
                for _, name in _core.list_inputs([path], os.fsencode(folder))[0]
            ]
            old = before._names or _shards.guess_names(files, short, before.paths)
            names = _shards.keep_names(files, short, old)
        whole = [os.path.abspath(path) for path, _ in files]
        return list(zip(whole, names, strict=True)), notices

    def __len__(self) -> int:
        return self.starts[-1] + self._sizes[-1]

    def count(self, patterns: Pattern | Patterns, **options: Any) -> Any:
        """As `Index.count`."""
        return self._index.count(_not_empty(patterns), **options)

    def locate(self, patterns: Pattern | Patterns, **options: Any) -> Any:
        """As `Index.locate`."""
        return self._index.locate(_not_empty(patterns), **options)

    def locate_in_parts(
        self,
        patterns: Pattern | Patterns,
        receive: Callable[[int, NDArray[Any]], Any],
        **options: Any,
    ) -> None:
        """As `Index.locate_in_parts`."""
        return self._index.locate_in_parts(_not_empty(patterns), receive, **options)

    def tally(
        self, patterns: Pattern | Patterns, by: str = "record", **options: Any
    ) -> NDArray[Any]:
        """As `Index.tally`."""
        return self._index.tally(_not_empty(patterns), by, **options)

    def cigars(self, pattern: Pattern, hits: NDArray[Any], **options: Any) -> list[str]:
        """As `Index.cigars`."""
        return self._index.cigars(pattern, hits, **options)

    def amplicons(self, forward: Primers, reverse: Primers, **options: Any) -> NDArray[Any]:
        """As `Index.amplicons`."""
        return self._index.amplicons(forward, reverse, **options)

    def mems(
        self, patterns: Pattern | Patterns, min_length: int = 19, **options: Any
    ) -> NDArray[Any]:
        """As `Index.mems`."""
        return self._index.mems(patterns, min_length, **options)

    def shares(self, patterns: Pattern | Patterns, min_length: int, **options: Any) -> Any:
        """As `Index.shares`."""
        return self._index.shares(patterns, min_length, **options)

    def cover(self, patterns: Pattern | Patterns, min_length: int, **options: Any) -> NDArray[Any]:
        """As `Index.cover`."""
        return self._index.cover(patterns, min_length, **options)

    def windows(
        self, length: int, patterns: Pattern | Patterns | None = None, **options: Any
    ) -> NDArray[Any]:
        """As `Index.windows`."""
        return self._index.windows(length, patterns, **options)

    def window_histogram(self, length: int, **options: Any) -> NDArray[Any]:
        """As `Index.window_histogram`."""
        return self._index.window_histogram(length, **options)

    def mums(self, min_length: int = 20, **options: Any) -> NDArray[Any]:
        """As `Index.mums`."""
        return self._index.mums(min_length, **options)

    def next(self, patterns: Pattern | Patterns, **options: Any) -> Any:
        """As `Index.next`."""
        return self._index.next(patterns, **options)

    def score(self, documents: Pattern | Patterns, **options: Any) -> NDArray[Any]:
        """As `Index.score`."""
        return self._index.score(documents, **options)

    def extract(self, begin: int = 0, end: int | None = None, **options: Any) -> Any:
        """As `Index.extract`."""
        return self._index.extract(begin, end, **options)

    def holders(self, by: str = "record") -> list[str]:
        """As `Index.holders`."""
        return self._index.holders(by)

    def info(self) -> dict[str, Any]:
        """As `Index.info`."""
        return self._index.info()

    def records(self) -> list[Record]:
        """As `Index.records`."""
        return self._index.records()

    def record(self, which: int | str) -> Record:
        """As `Index.record`."""
        return self._index.record(which)

    def record_at(self, position: int) -> Record:
        """As `Index.record_at`."""
        return self._index.record_at(position)

    def record_file(self, which: int) -> str:
        """As `Index.record_file`."""
        return self._index.record_file(which)

    def region(self, region: str) -> tuple[int, int]:
        """As `Index.region`."""
        return self._index.region(region)

    def read_patterns(
        self, path: Path | Sequence[Path], format: str = "auto", **options: Any
    ) -> Any:
        """As `Index.read_patterns`."""
        return self._index.read_patterns(path, format, **options)

    def frequent(self, min_length: int, top: int = 100, **options: Any) -> list[Frequent]:
        """As `Index.frequent`."""
        return self._index.frequent(min_length, top, **options)

    def fold(self, text: str | bytes) -> str:
        """As `Index.fold`."""
        return self._index.fold(text)

    def repeats(self, min_length: int, **options: Any) -> NDArray[Any]:
        """As `Index.repeats`. On one strand it runs in this process, a shard at a time."""
        index = self._index if options.get("strand") == "both" else Index.open(self._folder)
        return index.repeats(min_length, **options)
