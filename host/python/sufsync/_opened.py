"""The indexes that a process has opened for tasks, so that it loads each once."""

import contextlib
import hashlib
import os
import sys
import threading
from collections.abc import Callable
from typing import Any

from . import _core
from ._convert import Path

#: The least recently used is first. Each is the version, its size and the index.
_kept: dict[tuple[str, bool], tuple[bytes, int, Any]] = {}
_lock = threading.Lock()
#: How many times this process has loaded one.
loads = 0
_worker_limit: int | None = None


def _renew_lock() -> None:
    global _lock
    _lock = threading.Lock()


os.register_at_fork(after_in_child=_renew_lock)


MANIFEST = "manifest.json"


def version_of(path: Path) -> bytes:
    """A checksum that depends on every byte: that of a file's header, or of a folder's manifest."""
    if os.path.isdir(path):
        with open(os.path.join(path, MANIFEST), "rb") as manifest:
            return hashlib.sha256(manifest.read()).digest()[-8:]
    with open(path, "rb", buffering=0) as file:
        return file.read(64)[56:]


def _size_of(path: str) -> int:
    if not os.path.isdir(path):
        return os.path.getsize(path)
    return sum(entry.stat().st_size for entry in os.scandir(path) if entry.is_file())


def _limit_of_worker() -> int | None:
    """The bytes that Dask allows this process, if it is a worker that has a limit."""
    global _worker_limit
    # Only a task's own thread can ask, so the answer is kept for the others.
    with contextlib.suppress(KeyError, AttributeError, ValueError):
        _worker_limit = sys.modules["distributed"].get_worker().memory_manager.memory_limit
    return _worker_limit or None


def _resident_bytes() -> int:
    with open("/proc/self/statm") as file:
        return int(file.read().split()[1]) * os.sysconf("SC_PAGE_SIZE")


def _has_room(size: int) -> bool:
    """Whether the indexes that are kept leave room for this many more bytes.

    They may take half of what the machine and the cgroup leave them. A Dask worker pauses at 80% of
    its limit, and only we could free it again. So there the whole process stays under 60%.
    """
    held = sum(entry[1] for entry in _kept.values())
    if held + size > (held + _core.free_memory()) // 2:
        return False
    limit = _limit_of_worker()
    return limit is None or _resident_bytes() + size <= 0.6 * limit


def _make_room(size: int) -> None:
    """Drops the least recently used indexes until there is room, or none is left."""
    while _kept and not _has_room(size):
        del _kept[next(iter(_kept))]


def keep(path: str, check: bool, version: bytes, load: Callable[[], Any]) -> Any:
    """Old ones go when their room is needed, or when their files are gone."""
    global loads
    with _lock:
        entry = _kept.pop((path, check), None)
        if entry is None or entry[0] != version:
            entry, size = None, _size_of(path) if check else 0
            for key in [key for key in _kept if not os.path.exists(key[0])]:
                del _kept[key]
            _make_room(size)
            entry = (version, size, load())
            loads += 1
        _kept[path, check] = entry
        return entry[2]


def trim() -> None:
    """Ends a task on a worker. A search grows its index, which may be too large to keep at all."""
    with _lock:
        if _limit_of_worker() is not None:
            _make_room(0)
