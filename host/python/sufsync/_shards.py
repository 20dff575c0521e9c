"""Cuts a corpus into shards at record boundaries, and builds one."""

import contextlib
import hashlib
import os
from typing import Any, NamedTuple

from . import _core
from ._index import Index
from ._options import build_options


class Piece(NamedTuple):
    """Whole records of one file."""

    path: bytes
    name: bytes
    slice: tuple[int, int, int]
    symbols: int


def all_options(options: dict[str, Any]) -> dict[str, Any]:
    defaults = dict(Index.build.__kwdefaults__ or {})
    for key in options.keys() - defaults.keys():
        raise TypeError(f"build() got an unexpected keyword argument {key!r}")
    return build_options(defaults | options)


def cut(path: bytes, name: bytes, size: int, options: dict[str, Any]) -> tuple[int, list[Piece]]:
    """What the file holds (text, sequences or tokens), and its pieces of about `size` symbols."""
    content, slices = _core.cut_input(path, size, options)
    return content, [Piece(path, name, (a, b, c), symbols) for a, b, c, symbols in slices]


def group(pieces: list[Piece], size: int) -> list[list[Piece]]:
    shards: list[list[Piece]] = []
    room = 0
    for piece in pieces:
        if not shards or piece.symbols > room:
            shards.append([])
            room = size
        shards[-1].append(piece)
        room -= piece.symbols
    return shards


def file_name(pieces: list[Piece], options: dict[str, Any]) -> str:
    """It follows from all that the shard does, so a file of this name is that shard, finished."""
    versions = [(os.path.getsize(piece.path), os.stat(piece.path).st_mtime_ns) for piece in pieces]
    shaping = sorted(options.keys() - {"threads", "memory", "backend", "quiet", "force"})
    facts = repr([pieces, versions, [(key, options[key]) for key in shaping]])
    return hashlib.sha256(facts.encode()).hexdigest()[:24] + ".sfx"


def build(pieces: list[Piece], target: str, options: dict[str, Any]) -> tuple[int, list[bytes]]:
    """Returns the shard's number of symbols, and what its build noted."""
    with contextlib.suppress(FileNotFoundError, ValueError):
        return len(Index.open(target, check=False)), []
    inputs = [(piece.path, piece.name, *piece.slice) for piece in pieces]
    index, notices = _core.build_pieces(inputs, options | {"force": True})
    index.save(os.fsencode(target))
    return index.size(), notices
