"""The indexes that a process has opened for tasks, so that it loads each once."""

import os
import threading
from collections.abc import Callable
from typing import Any

from ._convert import Path

#: The least recently used is first. Each is the version, its size and the index.
_kept: dict[tuple[str, bool], tuple[bytes, int, Any]] = {}
_lock = threading.Lock()
#: How many times this process has loaded one.
loads = 0


def _renew_lock() -> None:
    global _lock
    _lock = threading.Lock()


os.register_at_fork(after_in_child=_renew_lock)


def version_of(path: Path) -> bytes:
    """The last bytes of an index's header: a checksum that depends on every byte of the file."""
    with open(path, "rb", buffering=0) as file:
        return file.read(64)[56:]


def keep(path: str, check: bool, version: bytes, load: Callable[[], Any]) -> Any:
    """Old ones go when they take half the machine's memory, or when their files are gone."""
    global loads
    with _lock:
        entry = _kept.pop((path, check), None)
        if entry is None or entry[0] != version:
            entry, size = None, os.path.getsize(path) if check else 0
            room = os.sysconf("SC_PHYS_PAGES") * os.sysconf("SC_PAGE_SIZE") // 2 - size
            for key in reversed(list(_kept)):
                room -= _kept[key][1]
                if room < 0 or not os.path.exists(key[0]):
                    del _kept[key]
            entry = (version, size, load())
            loads += 1
        _kept[path, check] = entry
        return entry[2]
