"""Parquet and Arrow, by pyarrow. A row is a record, and a row group is held at a time."""

import os
from collections.abc import Iterator
from typing import Any

from . import _core
from ._convert import NPOS
from ._documents import add_document, field_of, name_bytes, text_of

# The content of a file, as `_core.cut_input` numbers it.
TEXT, TOKENS = 0, 2


def kind_of(path: bytes, options: dict[str, Any]) -> str | None:
    """By how the file starts: parquet, arrow, stream (of Arrow), or None for any other."""
    if options["format"] != "auto" or not os.path.isfile(path):
        return None
    with open(path, "rb") as file:
        start = file.read(12)
    if start.startswith(b"PAR1\x15"):
        return "parquet"
    if start.startswith(b"ARROW1\0\0"):
        return "arrow"
    # A stream starts with a marker and the size of its schema, which is a multiple of 8.
    is_named = path.endswith((b".arrow", b".arrows"))
    has_schema = start[7:] == b"\0\x10\0\0\0" and start[4] % 8 == 0
    return "stream" if start.startswith(b"\xff" * 4) and (is_named or has_schema) else None


def _groups(
    path: bytes, options: dict[str, Any], begin: int, end: int
) -> Iterator[tuple[int, Any]]:
    """The groups of rows that meet this range, each with the number of its first row."""
    import pyarrow.ipc
    import pyarrow.parquet

    kind, first = kind_of(path, options), 0
    with open(path, "rb") as file:
        if kind == "parquet":
            parquet = pyarrow.parquet.ParquetFile(file)
            fields = (options["field"] + ".", options["name_field"] + ".")
            names = parquet.schema_arrow.names
            needed = [name for name in names if any(f.startswith(name + ".") for f in fields)]
            for number in range(parquet.num_row_groups):
                rows = parquet.metadata.row_group(number).num_rows
                if begin < first + rows and first < end:
                    yield first, parquet.read_row_group(number, needed, use_threads=False)
                first += rows
            return
        reader = (pyarrow.ipc.open_file if kind == "arrow" else pyarrow.ipc.open_stream)(file)
        if kind == "arrow":
            reader = map(reader.get_batch, range(reader.num_record_batches))
        for batch in reader:
            if first >= end:
                return
            if begin < first + batch.num_rows:
                yield first, pyarrow.Table.from_batches([batch])
            first += batch.num_rows


def _column(table: Any, field: str) -> Any:
    """As in JSONL, a.b is a nested field unless a column has that whole name."""
    while field not in table.column_names:
        flat = table.flatten()
        if flat.column_names == table.column_names:
            return None
        table = flat
    return table.column(field)


def _in_lists(table: Any, field: str) -> list[Any] | None:
    """The values of a field that lies inside a list, or None if no row has it."""
    columns = [name for name in table.column_names if field.startswith(name + ".")]
    values = [text_of(field_of(row, field)) for row in table.select(columns).to_pylist()]
    return values if any(value is not None for value in values) else None


def _documents(column: Any, field: str) -> list[Any]:
    from pyarrow import types

    if (
        types.is_list(column.type)
        or types.is_large_list(column.type)
        or types.is_fixed_size_list(column.type)
    ):
        if types.is_string(column.type.value_type) or types.is_large_string(column.type.value_type):
            return [text_of(row) for row in column.to_pylist()]
        rows = [row.values for row in column]
        if not types.is_integer(column.type.value_type) or any(r and r.null_count for r in rows):
            raise ValueError(
                f"its field {field!r} is a list of other things than whole numbers or strings"
            )
        # Even ids of one byte are tokens.
        return [None if row is None else row.to_numpy().astype("int64") for row in rows]
    texts: list[Any] = column.to_pylist()
    if not all(isinstance(text, str | bytes | None) for text in texts):
        raise ValueError(f"its field {field!r} is {column.type}, not a string or a list of tokens")
    return texts


def _rows(
    path: bytes, options: dict[str, Any], begin: int = 0, end: int = NPOS
) -> Iterator[tuple[int, Any, Any]]:
    """Each row's number, document and name. Either may be None."""
    shown = os.fsdecode(path)
    try:
        import pyarrow
    except ImportError as error:
        raise ImportError(f"{shown} needs pyarrow: pip install 'sufsync[arrow]'") from error
    try:
        for first, table in _groups(path, options, begin, end):
            skipped = max(begin - first, 0)
            rows = table.slice(skipped, min(end - first, table.num_rows) - skipped)
            field, name_field = options["field"], options["name_field"]
            texts, names = _column(rows, field), _column(rows, name_field)
            texts = _in_lists(rows, field) if texts is None else _documents(texts, field)
            if texts is None:
                raise ValueError(f"it has no field {field!r}; field= names another")
            names = _in_lists(rows, name_field) if names is None else names.to_pylist()
            pairs = zip(texts, names or [None] * len(texts), strict=True)
            for number, (document, name) in enumerate(pairs, first + skipped):
                yield number, document, name
    except (ValueError, OSError, pyarrow.ArrowException) as error:
        raise _core.Error(f"{shown}: {error}") from None


def add_table(
    builder: _core.Builder, path: bytes, name: bytes, rows: range, options: dict[str, Any]
) -> list[bytes]:
    """Returns what a user should know."""
    builder.start_file(name)
    notices: dict[bytes, bytes] = {}  # the first place that each holds for
    for number, document, own in _rows(path, options, rows.start, rows.stop):
        if document is None:
            notices.setdefault(b"its text is null, and is read as empty", b"row %d" % number)
        try:
            label = name_bytes(own)
        except TypeError:
            label = None
            why = b"its name is a %s, so a number names the record" % type(own).__name__.encode()
            notices.setdefault(why, b"row %d" % number)
        try:
            label = b"%s:%d" % (name, number) if label is None else label
            add_document(builder, "" if document is None else document, label)
        except ValueError as error:
            raise _core.Error(f"{os.fsdecode(path)}, row {number}: {error}") from None
    return [b"%s, %s: %s" % (path, place, what) for what, place in notices.items()]


def cut_table(path: bytes, size: int, options: dict[str, Any]) -> tuple[int, list[list[int]]]:
    """As `_core.cut_input`, with numbers of rows for its offsets."""
    content = TEXT
    parts: list[list[int]] = []
    for number, document, _ in _rows(path, options):
        if not parts or parts[-1][3] >= size:
            parts.append([number, number, number, 0])
        content = content if isinstance(document, str | bytes | None) else TOKENS
        symbols = document.encode() if isinstance(document, str) else document
        parts[-1][2:] = [number + 1, parts[-1][3] + 1 + (0 if symbols is None else len(symbols))]
    return content, parts
