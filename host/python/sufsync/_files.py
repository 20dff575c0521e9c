"""Builds from files: the library reads its own formats, and pyarrow reads tables."""

import itertools
import os
from collections.abc import Sequence
from typing import Any

from . import _core, _tables

# A path, the name of its records, and a part of it as `_core.cut_input` gives one.
Part = tuple[bytes, bytes, int, int, int]


def build_parts(parts: Sequence[Part], options: dict[str, Any]) -> tuple[_core.Index, list[bytes]]:
    """Returns the index, and what a user should know."""
    builder = _core.Builder(options)
    names, field, name_field = builder.plan_files(parts)
    parts = [(part[0], name, *part[2:]) for part, name in zip(parts, names, strict=True)]
    options = options | {"field": os.fsdecode(field), "name_field": os.fsdecode(name_field)}
    notices: list[bytes] = []
    for kind, alike in itertools.groupby(parts, lambda part: _tables.kind_of(part[0], options)):
        if kind is None:
            builder.add_files(list(alike))
            continue
        for path, name, begin, _, end in alike:
            notices += _tables.add_table(builder, path, name, range(begin, end), options)
    index, more = builder.build()
    return index, notices + more


def cut_file(path: bytes, size: int, options: dict[str, Any]) -> tuple[int, list[list[int]]]:
    """What the file holds, and each part's begin, what came before it, its end and its symbols."""
    cut = _core.cut_input if _tables.kind_of(path, options) is None else _tables.cut_table
    return cut(path, size, options)
