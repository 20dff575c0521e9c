"""Builds from files: the library reads its own formats, and pyarrow reads tables."""

import contextlib
import itertools
import os
from collections.abc import Iterator, Sequence
from typing import Any

from . import _core, _tables
from ._convert import NPOS, Path, existing

# A path, the name of its records, and a part of it as `_core.cut_input` gives one.
Part = tuple[bytes, bytes, int, int, int]


def list_parts(inputs: Path | Sequence[Path], index: Path = "") -> tuple[list[Part], list[bytes]]:
    """The whole files that some paths stand for, without `index`, and what a user should know."""
    paths = [inputs] if isinstance(inputs, str | os.PathLike) else inputs
    files, notices = _core.list_inputs([existing(path) for path in paths], os.fsencode(index))
    return [(*file, 0, 0, NPOS) for file in files], notices


def with_fields(options: dict[str, Any], field: bytes, name_field: bytes) -> dict[str, Any]:
    return options | {"field": os.fsdecode(field), "name_field": os.fsdecode(name_field)}


def add_parts(
    builder: _core.Builder, parts: Sequence[Part], options: dict[str, Any]
) -> list[bytes]:
    """Returns what a user should know of the tables."""
    names, *fields = builder.plan_files(parts)
    parts = [(part[0], name, *part[2:]) for part, name in zip(parts, names, strict=True)]
    options = with_fields(options, *fields)
    notices: list[bytes] = []
    for kind, alike in itertools.groupby(parts, lambda part: _tables.kind_of(part[0], options)):
        if kind is None:
            builder.add_files(list(alike))
            continue
        for path, name, begin, _, end in alike:
            notices += _tables.add_table(builder, path, name, range(begin, end), options)
    return notices


def build_parts(parts: Sequence[Part], options: dict[str, Any]) -> tuple[_core.Index, list[bytes]]:
    """Returns the index, and what a user should know."""
    builder = _core.Builder(options)
    notices = add_parts(builder, parts, options)
    index, more = builder.build()
    return index, notices + more


@contextlib.contextmanager
def saving(
    path: Path, options: dict[str, Any], adds: bool, notices: list[bytes]
) -> Iterator[_core.Builder]:
    """The builder of a folder of shards, or of more records. It saves unless its user raises."""
    builder = _core.Builder(options, existing(path) if adds else os.fsencode(path), adds)
    with contextlib.closing(builder):
        yield builder
        notices += builder.save()


def cut_file(path: bytes, size: int, options: dict[str, Any]) -> tuple[int, list[list[int]]]:
    """What the file holds, and each part's begin, what came before it, its end and its symbols."""
    cut = _core.cut_input if _tables.kind_of(path, options) is None else _tables.cut_table
    return cut(path, size, options)
