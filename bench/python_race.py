"""The Python package against the peers that Python users would pick."""

import time
from collections.abc import Callable
from pathlib import Path
from statistics import median
from typing import Any

import numpy as np
import pydivsufsort
import sufsync
from fm_index import FMIndex


def timed(work: Callable[[], Any], rounds: int = 1, expected: Any = None) -> tuple[float, Any]:
    times = []
    for _ in range(rounds):
        start = time.perf_counter()
        result = work()
        times.append(time.perf_counter() - start)
        if expected is not None and not np.array_equal(result, expected):
            raise RuntimeError("an answer is wrong")
    return median(times), result


def python_rows(path: Path, rounds: int, library_ns: Callable[[], float]) -> list[list[str]]:
    """`library_ns` times the same kind of batch in C++, once."""
    text = path.read_bytes()
    random = np.random.default_rng(1)
    ranks = random.integers(len(text), size=1_000_000)
    patterns = [text[at : at + 20] for at in random.integers(len(text) - 20, size=100_000)]
    words = [pattern.decode("latin-1") for pattern in patterns]

    plain_build, plain = timed(lambda: pydivsufsort.divsufsort(text))
    plain_sa, positions = timed(lambda: plain[ranks], rounds)
    plain_count, counts = timed(
        lambda: [pydivsufsort.sa_search(text, plain, p)[0] for p in patterns], rounds
    )
    fm_build, fm = timed(lambda: FMIndex(text.decode("latin-1")))
    fm_count, _ = timed(lambda: [fm.count(word) for word in words], rounds, counts)
    our_build, index = timed(lambda: sufsync.Index.build(text, threads=2))
    our_count, _ = timed(lambda: index.count(patterns, threads=1), rounds, counts)
    turns = [
        (timed(lambda: index.sa(ranks, threads=1), 5, positions)[0] * 1e3, library_ns())
        for _ in range(rounds)
    ]
    our_sa, own_sa = map(median, zip(*turns, strict=True))

    def row(name: str, build: float, sa_ns: float | None, count: float) -> list[str]:
        return [name, f"{build:.1f}", "" if sa_ns is None else f"{sa_ns:.0f}", f"{count * 1e4:.0f}"]

    return [
        ["", "Build, s", "SA, ns", "count, ns"],
        row("sufsync", our_build, our_sa, our_count),
        ["sufsync from C++", "", f"{own_sa:.0f}", ""],
        row("pydivsufsort", plain_build, plain_sa * 1e3, plain_count),
        row("fm-index", fm_build, None, fm_count),
    ]
