"""The options of builds and searches, as the library takes them."""

import os
import warnings
from collections.abc import Callable
from typing import Any

from . import _core
from ._convert import NPOS, natural


class Default(str):
    """The default of a keyword, which can be told from the same word if a caller gives it."""


DEFAULT_NAME_FIELD = Default("id")
Editing = tuple[int | None, float | None, int, int]


def memory_size(memory: int | str) -> int:
    return _core.parse_size(memory) if isinstance(memory, str) else natural("memory", memory, NPOS)


def build_options(given: dict[str, Any]) -> dict[str, Any]:
    """`given` has every keyword of `Index.build`."""
    separator = given["separator"]
    options = given | {
        **{key: natural(key, given[key]) for key in ("tau", "levels", "stride", "threads")},
        **{key: bool(given[key]) for key in ("force", "decompress", "lcp", "name_by_file")},
        **{key: bool(given[key]) for key in ("skip_bad_lines", "fold")},
        "field": "text" if given["field"] is None else given["field"],
        "field_is_given": given["field"] is not None,
        "name_field_is_given": not isinstance(given["name_field"], Default),
        "fast_search": None if given["fast_search"] is None else bool(given["fast_search"]),
        "max_bits": float(given["max_bits"]),
        "only": given["only"] or "both",
        "memory": memory_size(given["memory"]),
        "separator": None if separator is None else natural("separator", separator),
    }
    # The package reads some of these before the library does.
    for key in ("format", "layout", "prefix", "only", "backend", "field", "name_field"):
        if not isinstance(options[key], str | bytes | bytearray):
            raise TypeError(f"{key} must be a str, not {type(options[key]).__name__}")
    return options


def with_defaults(flags: dict[str, Any], build: Callable[..., Any]) -> dict[str, Any]:
    """`build_options` of some of the keywords of `build`, which is `Index.build`."""
    defaults = dict(build.__kwdefaults__ or {})
    for key in flags.keys() - defaults.keys():
        raise TypeError(f"build() got an unexpected keyword argument {key!r}")
    return build_options(defaults | flags)


def with_shard_size(options: dict[str, Any], size: int | str) -> dict[str, Any]:
    if isinstance(size, str):
        size = _core.parse_shard_size(size)
    return options | {"shard_size": natural("shard_size", size, NPOS)}


def adding_options(flags: dict[str, Any], build: Callable[..., Any]) -> dict[str, Any]:
    """The other flags are the index's own."""
    for key in flags.keys() - {"memory", "shard_size", "threads", "backend", "quiet"}:
        raise TypeError(f"records are added with the index's own flags, so {key!r} cannot be given")
    others = {key: value for key, value in flags.items() if key != "shard_size"}
    return with_shard_size(with_defaults(others, build), flags.get("shard_size", 0))


def editing(edits: int | str | None = None, fixed_start: int = 0, fixed_end: int = 0) -> Editing:
    fixed = natural("fixed_start", fixed_start), natural("fixed_end", fixed_end)
    if isinstance(edits, str):
        return *_core.parse_edits(edits), *fixed
    return None if edits is None else natural("edits", edits), None, *fixed


def matching(
    threads: int,
    backend: str,
    strand: str,
    mismatches: int | None = None,
    iupac: bool = False,
    edits: Editing = (None, None, 0, 0),
) -> tuple[int, str, str, int | None, bool, Editing]:
    most = None if mismatches is None else natural("mismatches", mismatches, 7)
    return natural("threads", threads), backend, strand, most, bool(iupac), edits


def warn(notices: list[bytes]) -> None:
    """For a public method to call, so that the warnings point at its caller."""
    for notice in notices:
        warnings.warn(os.fsdecode(notice), stacklevel=3)
