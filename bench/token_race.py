"""count and next on tokens from Python, against tokengrams."""

import os
from pathlib import Path

import numpy as np
import sufsync
from python_race import timed


def token_rows(text: Path, index_path: Path, table: Path, rounds: int) -> list[list[str]]:
    """`table` keeps the peer's suffix array between runs."""
    os.environ["RAYON_NUM_THREADS"] = "1"
    from tokengrams import InMemoryIndex

    if not table.exists():
        InMemoryIndex.from_token_file(str(text)).save_index(str(table.with_suffix(".part")))
        table.with_suffix(".part").rename(table)
    peer = InMemoryIndex.from_disk(str(text), str(table))
    index = sufsync.Index.open(index_path)
    tokens = np.fromfile(text, "<u2")
    random = np.random.default_rng(1)

    def patterns(count: int, length: int) -> list[list[int]]:
        return [
            tokens[at : at + length].tolist()
            for at in random.integers(len(tokens) - length, size=count)
        ]

    def row(name: str, count: int, ours: float, theirs: float) -> list[str]:
        return [
            name,
            *(f"{time * 1e6 / count:.1f}" for time in (ours, theirs)),
            f"{theirs / ours:.1f}",
        ]

    def race_count(length: int) -> list[str]:
        asked = patterns(100_000, length)
        theirs, counts = timed(lambda: [peer.count(pattern) for pattern in asked], rounds)
        ours, _ = timed(lambda: index.count(asked, threads=1), rounds, counts)
        return row(f"`count`, lists of {length}", len(asked), ours, theirs)

    asked = patterns(2000, 3)
    theirs, _ = timed(lambda: [len(peer.count_next(pattern)) for pattern in asked], rounds)
    ours, found = timed(lambda: index.next(asked, threads=1), rounds)
    for pattern, (symbols, counts) in zip(asked, found, strict=True):
        expected = peer.count_next(pattern)
        if [expected[symbol] for symbol in symbols] != list(counts) or sum(expected) != sum(counts):
            raise RuntimeError("an answer is wrong")
    return [
        ["", "µs a pattern", "tokengrams", "Theirs / ours"],
        *map(race_count, (13, 50)),
        row("`next`, lists of 3", len(asked), ours, theirs),
    ]
