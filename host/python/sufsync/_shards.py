"""Cuts a corpus into shards at record boundaries, and builds one."""

import contextlib
import hashlib
import os
from typing import Any, NamedTuple

from ._files import build_parts, cut_file
from ._index import Index


class Piece(NamedTuple):
    """Whole records of one file."""

    path: bytes
    name: bytes
    slice: tuple[int, int, int]
    symbols: int


def cut(path: bytes, name: bytes, size: int, options: dict[str, Any]) -> tuple[int, list[Piece]]:
    """What the file holds (text, sequences or tokens), and its pieces of about `size` symbols."""
    content, slices = cut_file(path, size, options)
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
    paths = [piece.path for piece in pieces]
    # Megatron's X.bin is read by its X.idx.
    paths += filter(os.path.exists, [p[:-4] + b".idx" for p in paths if p.endswith(b".bin")])
    versions = [(os.path.getsize(path), os.stat(path).st_mtime_ns) for path in paths]
    shaping = sorted(options.keys() - {"threads", "memory", "backend", "quiet", "force"})
    facts = repr([pieces, versions, [(key, options[key]) for key in shaping]])
    return hashlib.sha256(facts.encode()).hexdigest()[:24] + ".sfx"


def build(pieces: list[Piece], target: str, options: dict[str, Any]) -> tuple[int, list[bytes]]:
    """Returns the shard's number of symbols, and what its build noted."""
    with contextlib.suppress(FileNotFoundError, ValueError):
        return len(Index.open(target, check=False)), []
    inputs = [(piece.path, piece.name, *piece.slice) for piece in pieces]
    index, notices = build_parts(inputs, options | {"force": True})
    index.save(os.fsencode(target))
    return index.size(), notices
