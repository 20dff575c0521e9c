"""Cuts a corpus into shards at record boundaries, and builds one."""

import contextlib
import hashlib
import json
import os
import re
import tempfile
from collections.abc import Iterator
from typing import Any, NamedTuple

from . import _core
from ._index import Index

CHUNK = 1 << 20
HEADER = re.compile(rb"[\r\n]>")


class Piece(NamedTuple):
    """Whole records of one file: a range of its bytes, once unzipped."""

    path: str
    begin: int
    end: int
    whole: bool


def is_fasta(path: str, format: str) -> bool:
    return format == "fasta" or (format == "auto" and _core.is_named_fasta(os.fsencode(path)))


def chunks(path: str, begin: int = 0) -> Iterator[bytes]:
    """The bytes from `begin` on, once unzipped."""
    with open(path, "rb") as raw:
        if raw.read(3) != b"\x1f\x8b\x08":
            raw.seek(begin)
            yield from iter(lambda: raw.read(CHUNK), b"")
            return
    for chunk in iter(_core.Unzipped(os.fsencode(path)).next, b""):
        if begin < len(chunk):
            yield chunk[begin:]
        begin = max(0, begin - len(chunk))


def cut(path: str, format: str, size: int) -> list[Piece]:
    """A FASTA file is cut at the first header after each `size` bytes. Any other is one record."""
    if not is_fasta(path, format):
        return [Piece(path, 0, os.path.getsize(path), True)]
    cuts = [0]
    done, before, first = 0, b"\n", -1
    for chunk in chunks(path):
        if first < 0 <= (found := chunk.find(b">")):
            first = done + found
        window = before + chunk
        while header := HEADER.search(window, max(0, max(cuts[-1] + size, first + 1) - done)):
            cuts.append(done + header.start())
        done, before = done + len(chunk), chunk[-1:]
    if first < 0 and len(Index.build(path, format="fasta")) == 0:
        return []  # The build has refused anything but white space.
    return [Piece(path, a, b, len(cuts) == 1) for a, b in zip(cuts, [*cuts[1:], done], strict=True)]


def group(pieces: list[Piece], size: int) -> list[list[Piece]]:
    shards: list[list[Piece]] = []
    room = 0
    for piece in pieces:
        if not shards or piece.end - piece.begin > room:
            shards.append([])
            room = size
        shards[-1].append(piece)
        room -= piece.end - piece.begin
    return shards


def file_name(pieces: list[Piece], options: dict[str, Any]) -> str:
    """It follows from all that the shard does, so a file of this name is that shard, finished."""
    versions = [(os.path.getsize(piece.path), os.stat(piece.path).st_mtime_ns) for piece in pieces]
    shaping = {
        key: options[key] for key in sorted(options.keys() - {"threads", "memory", "backend"})
    }
    return (
        hashlib.sha256(json.dumps([pieces, versions, shaping]).encode()).hexdigest()[:24] + ".sfx"
    )


def build(pieces: list[Piece], target: str, options: dict[str, Any]) -> int:
    """Returns the shard's number of symbols."""
    with contextlib.suppress(FileNotFoundError, ValueError):
        return len(Index.open(target, check=False))
    with contextlib.ExitStack() as stack:
        paths = []
        for piece in pieces:
            paths.append(piece.path)
            if piece.whole:
                continue
            # A file with no name, so that a worker that dies leaves nothing.
            copy = stack.enter_context(tempfile.TemporaryFile(dir=os.path.dirname(target)))
            for chunk in chunks(piece.path, piece.begin):
                if not copy.write(chunk[: piece.end - piece.begin - copy.tell()]):
                    break
            copy.flush()
            paths[-1] = f"/proc/self/fd/{copy.fileno()}"
        try:
            index = Index.build(paths, **(options | {"force": True}))
        except ValueError as error:
            message = str(error)
            for piece, path in zip(pieces, paths, strict=True):
                if not piece.whole:
                    message = message.replace(
                        f"{path},", f"{piece.path} from byte {piece.begin} on,"
                    )
            raise ValueError(message) from None
    index.save(target)
    return len(index)
