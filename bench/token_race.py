"""count, next and score on tokens from Python, against tokengrams."""

import os
import time
from collections.abc import Callable
from pathlib import Path
from statistics import median
from typing import Any

import numpy as np
import sufsync
from measure import paired_ratio


def raced(
    name: str, count: int, rounds: int, ours: Callable[[], Any], theirs: Callable[[], Any]
) -> list[str]:
    """A row of the table. The two take turns, and each does `count` of something."""
    times: list[list[float]] = [[], []]
    for turn in range(2 * rounds):
        start = time.perf_counter()
        (ours, theirs)[turn % 2]()
        times[turn % 2].append(time.perf_counter() - start)
    cells = (f"{median(own) * 1e6 / count:.2f}" for own in times)
    return [name, *cells, paired_ratio(times[1], times[0])]


def token_rows(
    text: Path, index_path: Path, plain_path: Path, table: Path, rounds: int
) -> list[list[str]]:
    """`plain_path` has no fast search. `table` keeps the peer's suffix array between runs."""
    os.environ["RAYON_NUM_THREADS"] = "1"
    from tokengrams import InMemoryIndex

    if not table.exists():
        InMemoryIndex.from_token_file(str(text)).save_index(str(table.with_suffix(".part")))
        table.with_suffix(".part").rename(table)
    peer = InMemoryIndex.from_disk(str(text), str(table))
    index, plain = map(sufsync.Index.open, (index_path, plain_path))
    tokens = np.fromfile(text, "<u2")
    random = np.random.default_rng(1)

    def patterns(count: int, length: int) -> list[list[int]]:
        starts = random.integers(len(tokens) - length, size=count)
        return [tokens[at : at + length].tolist() for at in starts]

    def require(is_right: bool) -> None:
        if not is_right:
            raise RuntimeError("an answer is wrong")

    def race_count(index: sufsync.Index, kind: str, length: int) -> list[str]:
        asked = patterns(100_000, length)
        racers = (lambda: index.count(asked, threads=1), lambda: list(map(peer.count, asked)))
        require(list(racers[0]()) == racers[1]())
        return raced(f"`count`, lists of {length}{kind}", len(asked), rounds, *racers)

    def race_next() -> list[str]:
        asked = patterns(2000, 3)
        for pattern, (symbols, counts) in zip(asked, index.next(asked), strict=True):
            expected = peer.count_next(pattern)
            require([expected[symbol] for symbol in symbols] == list(counts))
            require(sum(expected) == sum(counts))
        racers = (
            lambda: index.next(asked, threads=1),
            lambda: [len(peer.count_next(pattern)) for pattern in asked],
        )
        return raced("`next`, lists of 3", len(asked), rounds, *racers)

    def race_score(kind: str, documents: list[list[int]]) -> list[str]:
        rows = index.score(documents).tolist()
        # The peer is told each context's length, and counts it with its next token.
        asked = [documents[k][at - length : at + 1] for k, at, length, _, _ in rows]
        require(list(map(peer.count, asked)) == [row[4] for row in rows])
        for k, at, length, context, _ in rows[::10]:
            require(length == 0 or peer.count(documents[k][at - length : at]) == context)
            require(length == at or peer.count(documents[k][at - length - 1 : at]) == 0)
        racers = (lambda: index.score(documents, threads=1), lambda: list(map(peer.count, asked)))
        return raced(f"`score`, a token of documents that it {kind}", len(rows), rounds, *racers)

    # No long part of these is in the text: they join stretches of 4 tokens from all over it.
    lacked = [[token for stretch in patterns(250, 4) for token in stretch] for _ in range(100)]
    return [
        ["", "µs", "tokengrams", "Theirs / ours"],
        *(race_count(index, "", length) for length in (13, 50)),
        *(race_count(plain, ", built with no flags", length) for length in (13, 50)),
        race_next(),
        race_score("lacks", lacked),
        race_score("holds", patterns(100, 1000)),
    ]
