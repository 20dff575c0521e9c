import os
import pickle
import warnings
from collections.abc import Callable, Iterable, Sequence
from typing import Any, overload

import numpy as np
from numpy.typing import ArrayLike, NDArray

from . import _core, _opened
from ._convert import (
    NPOS,
    Names,
    Numbers,
    Path,
    Pattern,
    Patterns,
    Primers,
    below,
    encoded_names,
    existing,
    integers,
    natural,
    pattern_list,
    symbols,
)
from ._documents import add_documents
from ._files import add_parts, build_parts, list_parts, saving, with_fields
from ._options import (
    DEFAULT_NAME_FIELD,
    adding_options,
    build_options,
    editing,
    matching,
    memory_size,
    warn,
    with_defaults,
    with_shard_size,
)
from ._results import (
    Frequent,
    Passage,
    Record,
    followers,
    hit_rows,
    mum_rows,
    rows_of,
    split_hits,
    with_positions,
)

_SA, _ISA, _LCP = range(3)


class Index:
    """An index of a text, which searches for patterns and answers suffix array queries.

    Get one from `build`, `from_documents` or `open`. Everything is 0-based, and a range leaves out
    its end. An index is immutable, and safe to query from many threads. Batches release the GIL.
    Where a query takes `threads`, 0 means all.

    An index is a file, or a folder of shards from `build_sharded`. A folder answers as one file of
    all its records would, except that a `limit` may keep other hits. But it has no ranks, so its
    `sa`, `isa`, `lcp` and `ranks` raise ValueError, and so does its `save`.

    A pattern is bytes, a str (as UTF-8) or a sequence of whole numbers. To search for many
    patterns, pass a list, or a 2-D array with one pattern in each row. `[]` is an empty batch, and
    `b""` is one empty pattern.

    A query that is out of range raises IndexError. An argument of the wrong type raises TypeError,
    a missing file raises OSError, and other bad input raises ValueError.
    """

    def __init__(self, core: _core.Index, path: Path | None = None, check: bool = True) -> None:
        """Use `build`, `from_documents` or `open`."""
        self._core = core
        self._path = None if path is None else os.path.abspath(path)
        self._check = check
        self._memory = 0
        is_saved = path is not None and (os.path.isfile(path) or os.path.isdir(path))
        self._version = _opened.version_of(path) if path is not None and is_saved else None

    @classmethod
    def build(
        cls,
        text: bytes | bytearray | memoryview | NDArray[Any] | Path | Sequence[Path],
        *,
        format: str = "auto",
        layout: str = "auto",
        max_bits: float = 0,
        tau: int = 0,
        levels: int = 0,
        stride: int = 0,
        prefix: str = "auto",
        only: str | None = None,
        threads: int = 0,
        memory: int | str = 0,
        backend: str = "auto",
        force: bool = False,
        quiet: bool = False,
        field: str | None = None,
        name_field: str = DEFAULT_NAME_FIELD,
        separator: int | None = None,
        decompress: bool = True,
        lcp: bool = False,
        name_by_file: bool = False,
        fast_search: bool | None = None,
        skip_bad_lines: bool = False,
        fold: bool = False,
    ) -> "Index":
        """Indexes bytes, an array of whole numbers, a file or folder, or a list of paths.

        It reads the files that `sufsync build` does and, with the extra [arrow], Parquet and Arrow.
        The keywords are the flags of `sufsync build`, and 0 means "choose". What that command would
        note is a warning here, unless `quiet`. Raises OSError for a missing file, and ValueError
        for bad input or options.
        """
        options = build_options(
            {key: value for key, value in locals().items() if key not in ("cls", "text")}
        )
        given: Any = [text] if isinstance(text, str | os.PathLike) else text
        if isinstance(given, list | tuple) and given and isinstance(given[0], str | os.PathLike):
            parts, notices = list_parts(given)
            core, more = build_parts(parts, options)
            notices += more
        elif isinstance(given, list | tuple) and given and isinstance(given[0], bytes):
            raise TypeError("a list must hold paths or symbols; from_documents takes several texts")
        elif format not in ("auto", "bytes"):
            raise ValueError(
                f"format {format!r} is for files; in memory, the dtype gives the symbols"
            )
        else:
            array = np.frombuffer(given, np.uint8) if isinstance(given, bytes) else symbols(given)
            core, notices = _core.build_symbols(array, options)
        warn([] if quiet else notices)
        return cls(core)

    @classmethod
    def from_documents(
        cls,
        documents: Iterable[Any],
        names: Iterable[str | bytes | int] | None = None,
        *,
        folder: Path | None = None,
        shard_size: int | str = 0,
        **flags: Any,
    ) -> "Index":
        """Indexes documents, each as one record. The iterable is read once, and is not held.

        A document is bytes, a str (as UTF-8), or a sequence of whole numbers. It may also be a
        mapping, such as a row of a Hugging Face dataset; `field` and `name_field` then say where
        its text and its name are. A record without a name is named by its number. `flags` are the
        keywords of `build`. A mapping without a text raises ValueError, even with `skip_bad_lines`,
        which is for files. With a `folder`, it writes shards there as `build_sharded` does.
        """
        options = with_shard_size(with_defaults(flags, Index.build), shard_size)
        if options["format"] not in ("auto", "bytes"):
            raise ValueError(f"format {options['format']!r} is for files")
        notices: list[bytes] = []
        if folder is not None:
            with saving(folder, options, False, notices) as builder:
                add_documents(builder, documents, names, options)
            warn([] if options["quiet"] else notices)
            return cls.open(folder, check=False)
        builder = _core.Builder(options)
        add_documents(builder, documents, names, options)
        core, notices = builder.build()
        warn([] if options["quiet"] else notices)
        return cls(core)

    @classmethod
    def build_sharded(
        cls, inputs: Path | Sequence[Path], folder: Path, *, shard_size: int | str = 0, **flags: Any
    ) -> "Index":
        """Indexes files and folders as a folder of shards, as `sufsync build --sharded` does.

        Each shard is as large as `memory` allows, or has about `shard_size` symbols. `flags` are
        the keywords of `build`. The result is mapped, as by `open` without `check`.
        """
        options = with_shard_size(with_defaults(flags, Index.build), shard_size)
        parts, notices = list_parts(inputs, folder)
        with saving(folder, options, False, notices) as builder:
            notices += add_parts(builder, parts, options)
        warn([] if options["quiet"] else notices)
        return cls.open(folder, check=False)

    @staticmethod
    def add(index: Path, inputs: Path | Sequence[Path], **flags: Any) -> None:
        """Adds the records of files and folders to a saved index, as `sufsync add` does.

        They are built with the index's own flags, so `flags` are only memory, shard_size, threads,
        backend and quiet. An Index that is open does not change; open the path again.
        """
        options = adding_options(flags, Index.build)
        parts, notices = list_parts(inputs, index)
        with saving(index, options, True, notices) as builder:
            notices += add_parts(builder, parts, options)
        warn([] if options["quiet"] else notices)

    @staticmethod
    def add_documents(
        index: Path,
        documents: Iterable[Any],
        names: Iterable[str | bytes | int] | None = None,
        **flags: Any,
    ) -> None:
        """As `add`, for documents as `from_documents` takes them."""
        options = adding_options(flags, Index.build)
        notices: list[bytes] = []
        with saving(index, options, True, notices) as builder:
            add_documents(
                builder, documents, names, with_fields(options, *builder.plan_files([])[1:])
            )
        warn([] if options["quiet"] else notices)

    @classmethod
    def open(cls, path: Path, *, check: bool = True, memory: int | str = 0) -> "Index":
        """Loads an index and checks every byte. Without `check` it is mapped, and opens at once.

        `memory`, such as "8G", bounds the index and its queries, apart from your patterns and
        answers. The shards of a folder then take turns. Raises OSError if the path is missing, and
        ValueError if it or a shard cannot be read, is damaged or is not an index.
        """
        most = memory_size(memory)
        index = cls(_core.open(existing(path), check, most), path, check)
        index._memory = most
        return index

    def shards(self) -> list[str]:
        """Returns the files of a folder's shards in order, or [] for a file. Each is an index."""
        return [os.fsdecode(path) for path in self._core.shards()]

    def save(self, path: Path) -> None:
        """Writes the index atomically. From then on it pickles, as that path.

        Raises ValueError if the file cannot be written. It raises that too if the path has a file
        that is not an index, unless this index was built with `force=True`.
        """
        self._core.save(os.fsencode(path))
        self._path = os.path.abspath(path)
        self._version = _opened.version_of(path) if os.path.isfile(path) else None

    def __reduce__(self) -> tuple[Any, ...]:
        if self._path is None:
            raise pickle.PicklingError("an Index pickles as its path, so save() it first")
        return _reopen, (self._path, self._check, self._version, self._memory)

    def __len__(self) -> int:
        return self._core.size()

    def __repr__(self) -> str:
        return f"<sufsync.Index of {len(self)} symbols, {self.info()['layout']} layout>"

    def info(self) -> dict[str, Any]:
        """Returns the main facts of `sufsync info --json`."""
        return self._core.info()

    @overload
    def sa(self, ranks: int, *, threads: int = 0, backend: str = "auto") -> int: ...  # type: ignore[overload-overlap]
    @overload
    def sa(self, ranks: ArrayLike, *, threads: int = 0, backend: str = "auto") -> Numbers: ...
    def sa(self, ranks: Any, *, threads: int = 0, backend: str = "auto") -> Any:
        """Returns where the suffixes of these ranks start, as an int or an array of that shape."""
        return self._answer(_SA, ranks, threads, backend)

    @overload
    def isa(self, positions: int, *, threads: int = 0, backend: str = "auto") -> int: ...  # type: ignore[overload-overlap]
    @overload
    def isa(self, positions: ArrayLike, *, threads: int = 0, backend: str = "auto") -> Numbers: ...
    def isa(self, positions: Any, *, threads: int = 0, backend: str = "auto") -> Any:
        """Returns the ranks of the suffixes at these positions, shaped as in `sa`."""
        return self._answer(_ISA, positions, threads, backend)

    @overload
    def lcp(self, ranks: int, *, threads: int = 0, backend: str = "auto") -> int: ...  # type: ignore[overload-overlap]
    @overload
    def lcp(self, ranks: ArrayLike, *, threads: int = 0, backend: str = "auto") -> Numbers: ...
    def lcp(self, ranks: Any, *, threads: int = 0, backend: str = "auto") -> Any:
        """Returns how many symbols each rank's suffix shares with the one before, as `sa` does.

        A separator matches nothing. Raises ValueError unless the index was built with `lcp`.
        """
        return self._answer(_LCP, ranks, threads, backend)

    def repeats(
        self,
        min_length: int,
        *,
        keep_first: bool = False,
        strand: str = "forward",
        threads: int = 0,
        backend: str = "auto",
    ) -> NDArray[Any]:
        """Finds the spans that are covered by repeated strings of `min_length` symbols.

        The array has the fields record (a number), begin and end (within it), and is in that order.
        `keep_first` leaves out each string's first occurrence, and those that overlap it. Raises
        ValueError as `lcp` does.

        With `strand="both"`, a string also repeats if its reverse complement occurs at another
        place. That needs no LCP array, and does not go with `keep_first`.
        """
        least = natural("min_length", min_length, NPOS)
        return self._core.repeats(least, bool(keep_first), matching(threads, backend, strand))

    def frequent(
        self, min_length: int, top: int = 100, *, threads: int = 0, backend: str = "auto"
    ) -> list[Frequent]:
        """Returns the commonest strings of `min_length` symbols that repeat.

        Each is extended both ways while all its occurrences agree, and is listed once. The
        commonest come first, and then the longest. In a folder the counts are exact, and a warning
        says if a string may be missing. Raises ValueError as `lcp` does.
        """
        sizes = natural("min_length", min_length, NPOS), natural("top", top, NPOS)
        rows, notices = self._core.frequent(*sizes, matching(threads, backend, "forward"))
        warn(notices)
        return [Frequent(*row) for row in rows]

    def fold(self, text: str | bytes) -> str:
        """Returns a pattern as this index takes it, which differs if it was built with `fold`.

        Positions and lengths in a pattern, as from `mems` or `score`, count the bytes of this.
        """
        folded: str = self._core.fold([text])
        return folded

    def _answer(self, query: int, queries: Any, threads: int, backend: str) -> int | Numbers:
        noun = "position" if query == _ISA else "rank"
        if isinstance(queries, int | np.integer):
            return self._core.one(query, below(noun, int(queries), len(self)))
        array = integers(queries)
        # A negative int64 looks like a huge uint64, so the library's one check finds it.
        flat = (array.view(np.uint64) if array.dtype == np.int64 else array).ravel()
        try:
            if flat.dtype == object and not all(0 <= value < NPOS for value in flat):
                raise IndexError
            answers = self._core.answer(
                query,
                np.require(flat, np.uint64, ["C", "A"]),
                natural("threads", threads),
                backend,
            )
        except IndexError:
            for first in np.flatnonzero((array < 0) | (array >= len(self)))[:1]:
                try:
                    below(f"query {first}: {noun}", int(array.flat[first]), len(self))
                except IndexError as exact:
                    raise exact from None
            raise
        return answers.reshape(array.shape)

    def _patterns(self, patterns: Pattern | Patterns) -> tuple[Any, bool]:
        items, alone = pattern_list(patterns)
        if len(items) and isinstance(items[0], str) and self._core.has_tokens():
            said = "a str is its bytes of UTF-8, and this index is of tokens; pass their ids"
            warnings.warn(said, stacklevel=3)
        return items, alone

    def _size_of(self, pattern: Pattern) -> int:
        own: Any = self._core.fold([pattern])
        return len(own.encode(errors="surrogateescape") if isinstance(own, str) else own)

    def ranks(
        self, patterns: Pattern | Patterns, *, threads: int = 0, backend: str = "auto"
    ) -> Numbers:
        """Returns the first and the end of the ranks whose suffixes start with a pattern.

        For many patterns, the array has a row for each.
        """
        items, alone = self._patterns(patterns)
        found = self._core.ranks(items, natural("threads", threads), backend)
        return found.reshape(2) if alone else found

    def count(
        self,
        patterns: Pattern | Patterns,
        *,
        strand: str = "forward",
        mismatches: int | None = None,
        iupac: bool = False,
        edits: int | str | None = None,
        fixed_start: int = 0,
        fixed_end: int = 0,
        threads: int = 0,
        backend: str = "auto",
    ) -> Any:
        """Counts how often a pattern occurs. For many patterns, it returns a uint64 array.

        `strand="both"` adds the reverse complement. `mismatches` allows up to 6 substitutions.
        `edits` allows insertions and deletions too, and is a number or a share such as "5%". With
        either, the first `fixed_start` and the last `fixed_end` symbols match with no difference.
        With `iupac`, a pattern's R, Y, N and the like stand for their bases. `strand="both"` and
        `iupac` raise ValueError unless the index is of nucleotides.
        """
        items, alone = self._patterns(patterns)
        loose = editing(edits, fixed_start, fixed_end)
        how = matching(threads, backend, strand, mismatches, iupac, loose)
        counts = self._core.count(items, how)
        return int(counts[0]) if alone else counts

    def locate(
        self,
        patterns: Pattern | Patterns,
        *,
        limit: int | None = None,
        context: int | None = None,
        strand: str = "forward",
        mismatches: int | None = None,
        iupac: bool = False,
        edits: int | str | None = None,
        fixed_start: int = 0,
        fixed_end: int = 0,
        threads: int = 0,
        backend: str = "auto",
    ) -> Any:
        """Returns a pattern's positions as a sorted uint64 array, or a list of those for many.

        `limit` keeps only that many hits of each pattern: forward hits first, and on each strand
        those of lowest rank, whatever their mismatches. With `edits` it keeps the first in the
        text. The other keywords are as in `count`.

        With `strand="both"`, `mismatches` or `edits`, an array is structured. It has the field
        position, then strand (+ or -) with both strands, and then mismatches, or edits and length.
        `record_at` tells a position's record.

        With `context`, a pattern's hits are a list of `Passage`, each with up to that many symbols
        on each side.
        """
        items, alone = self._patterns(patterns)
        most = NPOS if limit is None else natural("limit", limit, NPOS)
        loose = editing(edits, fixed_start, fixed_end)
        how = matching(threads, backend, strand, mismatches, iupac, loose)
        found: list[Any]
        if context is not None:
            found = [[] for _ in items]
            size = natural("context", context, NPOS)
            for row in self._core.locate_with_context(items, size, most, how):
                found[row[0]].append(Passage._make(row[1:]))
        elif mismatches is None and edits is None:
            found = split_hits(*self._core.locate(items, most, how), strand == "both")
        else:
            parts: list[list[NDArray[Any]]] = [[] for _ in items]
            self._hit_parts(items, most, how, lambda number, hits: parts[number].append(hits))
            found = [np.concatenate(own) for own in parts]
        return found[0] if alone else found

    def locate_in_parts(
        self,
        patterns: Pattern | Patterns,
        receive: Callable[[int, NDArray[Any]], Any],
        *,
        limit: int | None = None,
        strand: str = "forward",
        mismatches: int | None = None,
        iupac: bool = False,
        edits: int | str | None = None,
        fixed_start: int = 0,
        fixed_end: int = 0,
        threads: int = 0,
        backend: str = "auto",
    ) -> None:
        """As `locate`, in bounded memory: it calls `receive(pattern's number, some hits)`.

        Each pattern gets one call, or several if it has many hits. They come in order.
        """
        items, _ = self._patterns(patterns)
        most = NPOS if limit is None else natural("limit", limit, NPOS)
        loose = editing(edits, fixed_start, fixed_end)
        how = matching(threads, backend, strand, mismatches, iupac, loose)
        self._hit_parts(items, most, how, receive)

    def _hit_parts(
        self, items: Any, limit: int, how: Any, receive: Callable[[int, NDArray[Any]], Any]
    ) -> None:
        _, _, strand, mismatches, _, (edits, percent, _, _) = how

        def give(number: int, forward: Numbers, reverse: Numbers, *known: NDArray[Any]) -> None:
            more = {} if mismatches is None else {"mismatches": np.concatenate(known[:2])}
            if edits is not None or percent is not None:
                pairs = np.concatenate(known[2:])
                more = {"edits": pairs[::2], "length": pairs[1::2]}
            receive(number, hit_rows(forward, reverse, strand == "both", **more))

        self._core.locate_in_parts(items, limit, how, give)

    def tally(
        self,
        patterns: Pattern | Patterns,
        by: str = "record",
        *,
        all: bool = False,
        strand: str = "forward",
        mismatches: int | None = None,
        iupac: bool = False,
        edits: int | str | None = None,
        fixed_start: int = 0,
        fixed_end: int = 0,
        threads: int = 0,
        backend: str = "auto",
    ) -> NDArray[Any]:
        """Counts the hits of each pattern in each record, file, sample or haplotype.

        The array has the fields pattern, holder and count, with a row for each holder that has a
        hit, in that order. A holder is an index into `holders(by)`. The keywords are as in `count`.
        `edits` adds a field of that name, with the holder's fewest. `all` keeps only the holders
        that have every pattern.
        """
        items, _ = self._patterns(patterns)
        loose = editing(edits, fixed_start, fixed_end)
        how = matching(threads, backend, strand, mismatches, iupac, loose)
        rows = self._core.tally(items, by, how)
        if not all:
            return rows
        holders, patterns_held = np.unique(rows["holder"], return_counts=True)
        return rows[np.isin(rows["holder"], holders[patterns_held == len(items)])]

    def cigars(
        self,
        pattern: Pattern,
        hits: NDArray[Any],
        *,
        iupac: bool = False,
        fixed_start: int = 0,
        fixed_end: int = 0,
    ) -> list[str]:
        """Returns a CIGAR of =, X, I and D for each hit that `locate` gave for one pattern.

        It reads along the text, as in PAF. The keywords must be those that `locate` got.
        """
        items, _ = self._patterns([pattern])
        fields = hits.dtype.names or ()
        loose = editing(0 if "edits" in fields else None, fixed_start, fixed_end)
        strand = "both" if "strand" in fields else "forward"
        how = matching(0, "auto", strand, 0 if "mismatches" in fields else None, iupac, loose)
        begins = hits["position"] if fields else hits
        ends = begins + (hits["length"] if "length" in fields else self._size_of(pattern))
        is_reversed = hits["strand"] == "-" if "strand" in fields else np.zeros(len(hits), bool)
        found = np.empty(len(hits), object)
        for side in set(is_reversed.tolist()):
            spans = np.column_stack([begins, ends])[is_reversed == side].tolist()
            found[is_reversed == side] = self._core.cigars(items, spans, side, how)
        return list(found)

    def amplicons(
        self,
        forward: Primers,
        reverse: Primers,
        *,
        max_length: int = 5000,
        mismatches: int = 0,
        fixed_start: int = 0,
        fixed_end: int = 0,
        threads: int = 0,
        backend: str = "auto",
    ) -> NDArray[Any]:
        """Finds the products of a pair of primers, or of two lists that have the pairs in order.

        The array has the fields pair, record (a number), begin, end, mismatches (of both primers)
        and strand (+ or -). A product includes its primers. Both strands and IUPAC's codes always
        count, and the keywords are the flags of `sufsync amplicons`.
        """
        one, other = ([own] if isinstance(own, str | bytes) else own for own in (forward, reverse))
        if len(one) != len(other):
            raise ValueError(f"there are {len(one)} forward primers, but {len(other)} reverse ones")
        loose = editing(None, fixed_start, fixed_end)
        how = matching(threads, backend, "both", mismatches, True, loose)
        pairs: Any = list(zip(one, other, strict=True))
        rows = self._core.amplicons(pairs, natural("max_length", max_length, NPOS), how)
        columns = {name: rows[name] for name in rows.dtype.names or ()}
        return rows_of(columns | {"strand": np.where(rows["strand"], "-", "+")})

    @staticmethod
    def read_primers(path: Path) -> tuple[list[str], list[bytes], list[bytes]]:
        """Reads names, forward primers and reverse ones, as `sufsync amplicons -i` does."""
        names, forward, reverse = _core.Index.read_primers(existing(path))
        return [os.fsdecode(name) for name in names], forward, reverse

    def holders(self, by: str = "record") -> list[str]:
        """Returns the names of all records, files, samples or haplotypes, in order.

        A sample is a record's name up to its first #, and a haplotype up to its second.
        """
        return [os.fsdecode(name) for name in self._core.holders(by)]

    def shares(
        self,
        patterns: Pattern | Patterns,
        min_length: int,
        *,
        min_share: float | None = None,
        strand: str = "auto",
        threads: int = 0,
        backend: str = "auto",
    ) -> Any:
        """Returns whether a pattern shares `min_length` symbols in a row with the text.

        For many patterns it returns an array. This is the test that `sufsync filter` makes. With
        `min_share`, such stretches must cover that share of the pattern. `strand` is as in `mems`.
        """
        items, alone = self._patterns(patterns)
        least = natural("min_length", min_length, NPOS)
        how = matching(threads, backend, strand)
        if min_share is None:
            found = self._core.shares(items, least, how)
        else:
            rows = self._core.cover(items, (least, None, NPOS, float(min_share), False, False), how)
            found = np.zeros(len(items), bool)
            found[rows["pattern"]] = True
        return bool(found[0]) if alone else found

    def cover(
        self,
        patterns: Pattern | Patterns,
        min_length: int,
        *,
        by: str | None = None,
        max_count: int | None = None,
        min_share: float = 0,
        best: bool = False,
        summary: bool = False,
        spans: bool = False,
        invert: bool = False,
        strand: str = "auto",
        threads: int = 0,
        backend: str = "auto",
    ) -> NDArray[Any]:
        """Counts the symbols of each pattern that lie in `min_length` in a row that the text has.

        The keywords are the flags of `sufsync cover`, and `strand` is as in `mems`. The array has
        the fields pattern, length and covered. With `by` it has a row for each holder that covers
        any symbol, and the field holder, which is an index into `holders(by)`.

        With `summary` its fields are holder, alone and tied: how many patterns that holder covers
        most, by itself or with others. With `spans` they are pattern, begin and end.
        """
        if summary and spans:
            raise ValueError("summary and spans are two different tables; choose one")
        items, _ = self._patterns(patterns)
        least = natural("min_length", min_length, NPOS)
        most = NPOS if max_count is None else natural("max_count", max_count, NPOS)
        core = self._core
        job = core.cover_summary if summary else core.cover_spans if spans else core.cover
        covering = (least, by, most, float(min_share), bool(best), bool(invert))
        return job(items, covering, matching(threads, backend, strand))

    def windows(
        self,
        length: int,
        patterns: Pattern | Patterns | None = None,
        *,
        by: str = "record",
        of: str | None = None,
        holders: bool = False,
        unique: bool = False,
        in_: Names = (),
        not_in: Names = (),
        only_in: Names = (),
        in_all: bool = False,
        strand: str = "auto",
        threads: int = 0,
        backend: str = "auto",
    ) -> NDArray[Any]:
        """Finds how often each window of `length` symbols occurs, or which meet some conditions.

        It goes along the patterns, or the records of the holder `of`, or else every record. The
        keywords are the flags of `sufsync windows`, and `strand` is as in `mems`.

        The array has the fields pattern (or record, a number), begin, end and count. A row is a
        longest range of starts whose windows have that count. With any of the conditions `unique`,
        `in_`, `not_in`, `only_in` and `in_all`, there is no count, and a row is a longest stretch
        all of whose windows meet them.
        """
        return self._core.windows(
            None if patterns is None else self._patterns(patterns)[0],
            natural("length", length, NPOS),
            by,
            None if of is None else os.fsencode(of),
            (bool(holders), bool(unique), bool(in_all)),
            (encoded_names(in_), encoded_names(not_in), encoded_names(only_in)),
            matching(threads, backend, strand),
        )

    def window_histogram(
        self, length: int, *, strand: str = "auto", threads: int = 0, backend: str = "auto"
    ) -> NDArray[Any]:
        """Returns the k-mer spectrum: an array with the fields count and windows.

        A row tells how many distinct windows of `length` symbols occur that often in the text.
        """
        how = matching(threads, backend, strand)
        return self._core.window_histogram(natural("length", length, NPOS), how)

    def mums(
        self,
        min_length: int = 20,
        *,
        by: str | None = None,
        plot: Path | None = None,
        strand: str = "auto",
        threads: int = 0,
        backend: str = "auto",
    ) -> NDArray[Any]:
        """Finds the maximal unique matches (MUMs), which occur exactly once in each holder.

        Holders are files if there are several, and otherwise records, unless `by` says. The array
        has the fields length, record (a number), offset and strand (+ or -). The last three have a
        column for each holder. `plot` names an SVG file to draw them in. `strand` is as in `mems`.
        """
        numbers, holders, notices = self._core.mums(
            natural("min_length", min_length, NPOS),
            by,
            b"" if plot is None else os.fsencode(plot),
            matching(threads, backend, strand),
        )
        warn(notices)
        return mum_rows(numbers, holders)

    def mems(
        self,
        patterns: Pattern | Patterns,
        min_length: int = 19,
        *,
        positions: int | None = None,
        strand: str = "auto",
        threads: int = 0,
        backend: str = "auto",
    ) -> NDArray[Any]:
        """Finds the super-maximal exact matches (SMEMs) of each pattern.

        Those are the stretches of a pattern that occur in the text and cannot be extended either
        way. Only those of at least `min_length` symbols are given. In text a symbol is a byte, so a
        match may begin or end inside a letter of UTF-8.

        The array has the fields pattern, begin, end and count, and is in that order. `strand` is
        both by default for nucleotide FASTA or FASTQ. Backends thrust and cuda raise ValueError.
        `positions` adds a field of that name. It has up to that many hits of the match, in the form
        that `locate` gives for both strands.
        """
        items, _ = self._patterns(patterns)
        least = natural("min_length", min_length, NPOS)
        limit = None if positions is None else natural("positions", positions, NPOS)
        mems, hits, ends = self._core.mems(
            items, least, limit, natural("threads", threads), backend, strand
        )
        return mems if limit is None else with_positions(mems, split_hits(hits, ends, True))

    def next(
        self,
        patterns: Pattern | Patterns,
        *,
        top: int | None = None,
        backoff: bool = False,
        threads: int = 0,
        backend: str = "auto",
    ) -> Any:
        """Returns the symbols that follow a pattern as `Followers`, or a list of those for many.

        The commonest come first, and `top` keeps only so many. `backoff` uses the pattern's longest
        suffix that has a next symbol. The backends thrust and cuda raise ValueError.
        """
        items, alone = self._patterns(patterns)
        most = NPOS if top is None else natural("top", top, NPOS)
        after, counts, ends, lengths, ended = self._core.next(
            items, most, bool(backoff), natural("threads", threads), backend
        )
        found = [
            followers(after[begin:end], counts[begin:end], *facts)
            for begin, end, *facts in zip([0, *ends], ends, lengths, ended, strict=False)
        ]
        return found[0] if alone else found

    def score(
        self,
        documents: Pattern | Patterns,
        *,
        strand: str = "forward",
        threads: int = 0,
        backend: str = "auto",
    ) -> NDArray[Any]:
        """Tells how well the text predicts each symbol of each document.

        The array has a row for each symbol, with the fields pattern, position, length, context and
        count.

        A position's context is the longest string that ends just before it and occurs in the text.
        `length` is that string's length, `context` how often it occurs, and `count` how often this
        symbol follows it. So count / context is the symbol's probability in an n-gram model of
        unbounded order, and a large length marks a copied passage. With `strand="both"`, contexts
        and counts take both strands.
        """
        items, _ = self._patterns(documents)
        return self._core.score(items, matching(threads, backend, strand))

    def extract(
        self, begin: int = 0, end: int | None = None, *, record: str | None = None
    ) -> bytes | NDArray[np.uint32]:
        """Returns a range of the text, or of one record, as bytes or as an array of tokens.

        Raises IndexError if it lies outside, or if tokens would cross the end of a record.
        """
        if isinstance(begin, str):
            raise TypeError(f"begin is a number; use extract(*index.region({begin!r}))")
        _, first, last = Record("", 0, len(self)) if record is None else self.record(record)
        stop = last - first if end is None else below("end", end, last - first + 1)
        return self._core.extract(first + below("begin", begin, stop + 1), first + stop)

    def record(self, which: int | str) -> Record:
        """Returns a record, by its number or by a name that it alone has.

        As in `sufsync extract`, #K is the record whose number is K. So is NAME#K, which tells
        apart records that share a name.
        Raises IndexError for any other number, and ValueError for any other name.
        """
        if not isinstance(which, str):
            number = below("record", which, self._core.records())
        elif (number := self._core.find_label(os.fsencode(which))) == NPOS:
            raise ValueError(f"there is no record named {which!r}")
        name, begin, end = self._core.record(number)
        return Record(os.fsdecode(name), begin, end)

    def records(self) -> list[Record]:
        """Returns every record, in order."""
        return [self.record(number) for number in range(self._core.records())]

    def record_file(self, which: int) -> str:
        """Returns the file that a record came from, as `sufsync records --files` names it.

        Raises IndexError as `record` does, and ValueError for an index of format version 1 or 2.
        """
        return os.fsdecode(self._core.record_file(below("record", which, self._core.records())))

    def region(self, region: str) -> tuple[int, int]:
        """Finds the positions of a region as `sufsync extract` takes it, such as "chr1:1-60".

        Raises ValueError if it names no record or several, and IndexError if it lies outside.
        """
        begin, end, notices = self._core.region(os.fsencode(region))
        warn(notices)
        return begin, end

    def read_patterns(
        self,
        path: Path | Sequence[Path],
        format: str = "auto",
        *,
        field: str | None = None,
        name_field: str = "id",
    ) -> tuple[list[str], list[Pattern]]:
        """Reads the names and the patterns of one file or several, as `sufsync count -i` does.

        `format` is auto, lines, fasta, fastq, jsonl or table. An empty read becomes one symbol that
        matches nothing: 256, or 2**32 - 1 for tokens. A bad file raises ValueError.
        """
        paths: Any = path if isinstance(path, list | tuple) else [path]
        names, patterns, notices = self._core.read_patterns(
            [existing(one) for one in paths], format, field, name_field
        )
        warn(notices)
        return [os.fsdecode(name) for name in names], patterns

    def record_at(self, position: int) -> Record:
        """Returns the record that holds a position. Raises IndexError for one outside the text."""
        return self.record(self._core.record_at(below("position", position, len(self))))


def _reopen(path: str, check: bool, version: bytes | None = None, memory: int = 0) -> Index:
    """A process opens each version of a file once, however many tasks bring it."""
    current = _opened.version_of(path)
    if version not in (None, current):
        raise ValueError(f"{path} has been replaced by another index since; open it again")
    kind = current + b"%d" % memory
    index: Index = _opened.keep(
        path, check, kind, lambda: Index.open(path, check=check, memory=memory)
    )
    return index
