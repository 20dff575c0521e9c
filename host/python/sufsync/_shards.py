"""Cuts a corpus into shards at record boundaries, and builds one."""

import contextlib
import hashlib
import itertools
import os
from typing import Any, NamedTuple

from ._files import build_parts, cut_file
from ._index import Index


class FilePart(NamedTuple):
    """Whole records of one file."""

    path: bytes
    name: bytes
    slice: tuple[int, int, int]
    symbols: int


def keep_names(
    files: list[tuple[bytes, bytes]], short_names: list[bytes], old: dict[bytes, bytes]
) -> list[bytes]:
    """Returns a name for each file, which comes as a path and its name in a fresh build.

    `old` has the names of an earlier build, by absolute path. Those stay, and stay unique.
    """
    paths = [os.path.abspath(path) for path, _ in files]
    names = {path: old[path] for path in paths if path in old}
    taken = set(names.values())
    for whole, (path, fresh), short in zip(paths, files, short_names, strict=True):
        numbered = (b"%s~%d" % (short, number) for number in itertools.count(2))
        free = (name for name in itertools.chain([fresh, path], numbered) if name not in taken)
        taken.add(names.setdefault(whole, next(free)))
    return [names[path] for path in paths]


def guess_names(
    files: list[tuple[bytes, bytes]], short_names: list[bytes], shards: list[str]
) -> dict[bytes, bytes]:
    """For a manifest that lists no files. Each name in its shards goes to the first that fits."""
    try:
        known = {name for path in shards for name in Index.open(path, check=False).holders("file")}
    except (OSError, ValueError):
        return {}
    old = {}
    for (path, _), short in zip(files, short_names, strict=True):
        for name in [name for name in (path, short) if os.fsdecode(name) in known][:1]:
            old[os.path.abspath(path)] = name
            known.remove(os.fsdecode(name))
    return old


def cut(path: bytes, name: bytes, size: int, options: dict[str, Any]) -> tuple[int, list[FilePart]]:
    """What the file holds (text, sequences or tokens), and its parts of about `size` symbols."""
    content, slices = cut_file(path, size, options)
    return content, [FilePart(path, name, (a, b, c), symbols) for a, b, c, symbols in slices]


def group(parts: list[FilePart], size: int) -> list[list[FilePart]]:
    shards: list[list[FilePart]] = []
    room = 0
    for part in parts:
        if not shards or part.symbols > room:
            shards.append([])
            room = size
        shards[-1].append(part)
        room -= part.symbols
    return shards


def file_name(parts: list[FilePart], options: dict[str, Any]) -> str:
    """It follows from all that the shard does, so a file of this name is that shard, finished."""
    paths = [part.path for part in parts]
    # Megatron's X.bin is read by its X.idx, and datatrove's X.ds by its X.ds.index.
    tables = [path[:-4] + b".idx" for path in paths if path.endswith(b".bin")]
    tables += [path + b".index" for path in paths if path.endswith(b".ds")]
    paths += filter(os.path.exists, tables)
    versions = [(os.path.getsize(path), os.stat(path).st_mtime_ns) for path in paths]
    idle = {"threads", "memory", "backend", "quiet", "force", "name_field_is_given"}
    idle |= (
        set() if options["fold"] else {"fold"}
    )  # So the shards of earlier releases keep their names.
    shaping = sorted(options.keys() - idle)
    facts = repr([parts, versions, [(key, options[key]) for key in shaping]])
    return hashlib.sha256(facts.encode()).hexdigest()[:24] + ".sfx"


def build(parts: list[FilePart], target: str, options: dict[str, Any]) -> tuple[int, list[bytes]]:
    """Returns the shard's number of symbols, and what its build noted."""
    with contextlib.suppress(FileNotFoundError, ValueError):
        return len(Index.open(target, check=False)), []
    inputs = [(part.path, part.name, *part.slice) for part in parts]
    index, notices = build_parts(inputs, options | {"force": True})
    index.save(os.fsencode(target))
    return index.size(), notices
