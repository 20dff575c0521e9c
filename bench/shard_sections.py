"""The races of folders of shards. Each gives one table of docs/benchmarks.md."""

import filecmp
import json
import random
import shutil
import subprocess
import sys
import time
from collections.abc import Callable, Sequence
from functools import partial
from pathlib import Path
from statistics import median
from typing import Any

import numpy as np
import sufsync
from corpus_sections import as_jsonl
from genome_sections import cells
from measure import Cost, Word, cost_of, in_turns, info, paired_ratio, table
from workspace import Bench

MEBIBYTE = 1 << 20


def require(is_right: bool) -> None:
    if not is_right:
        raise RuntimeError("an answer is wrong")


def fresh_build(bench: Bench, text: Path, name: str, *flags: str) -> Cost:
    """A folder is removed first, since a build would take its shards as finished."""
    shutil.rmtree(bench.cache / name, ignore_errors=True)
    words: list[Word] = ["build", "--quiet", "--threads=2", text, "-o", bench.cache / name]
    return cost_of([bench.build / "sufsync", *words, *flags])


def linux_tree(bench: Bench) -> Path:
    folder = bench.corpus / "linux"
    if not folder.exists():
        part = folder.with_suffix(".part")
        part.mkdir(exist_ok=True)
        subprocess.run(
            ["tar", "-xf", bench.text("linux.tar.xz"), "-C", part, "--strip-components=1"],
            check=True,
        )
        part.rename(folder)
    return folder


def seconds_to_add(bench: Bench, folder: Path) -> float:
    document = bench.cache / "document.jsonl"
    document.write_text(json.dumps({"id": "new", "text": "One more document. " * 200}) + "\n")
    command: list[Word] = [bench.build / "sufsync", "add", "--quiet", folder, document]
    return median(in_turns([command], 5)[0])


def shards(bench: Bench) -> str:
    _, source = as_jsonl(bench, "source", 50_000)
    builds = {
        "one": ("source, one file", source, []),
        "bound": ("source, `--memory 128M`", source, ["--sharded", "--memory=128M"]),
        "tree": ("Linux tree, `--memory 512M`", linux_tree(bench), ["--sharded", "--memory=512M"]),
    }
    costs: dict[str, list[Cost]] = {name: [] for name in builds}
    for _ in range(bench.rounds):
        for name, (_, text, flags) in builds.items():
            costs[name].append(fresh_build(bench, text, f"shards-{name}", "--lcp", *flags))
    facts = {name: info(bench.build, bench.cache / f"shards-{name}") for name in builds}
    each = {name: [cost.seconds / facts[name]["n"] for cost in costs[name]] for name in builds}
    rows = [
        [
            "Build, with `--lcp`",
            "Shards",
            "s",
            "Peak, MiB",
            "Time a symbol / the row above's",
            "`add`, s",
        ]
    ]
    for name, above in zip(builds, ["", *builds], strict=False):
        rows.append(
            [
                builds[name][0],
                str(facts[name].get("shards", "")),
                f"{median(cost.seconds for cost in costs[name]):.1f}",
                f"{max(cost.peak_bytes for cost in costs[name]) / MEBIBYTE:.0f}",
                paired_ratio(each[name], each[above], 2) if above else "",
                f"{seconds_to_add(bench, bench.cache / f'shards-{name}'):.2f}" if above else "",
            ]
        )
    return table(rows)


def shard_dedup(bench: Bench) -> str:
    _, source = as_jsonl(bench, "source", 50_000)
    size = bench.size("source")
    cuts = {
        "one file": [],
        "4 shards": [f"--shard-size={size // 4 + 100_000}"],
        "16 shards": [f"--shard-size={size // 16 + 100_000}"],
        "`--memory 128M`": ["--sharded", "--memory=128M"],
    }
    built = [
        fresh_build(bench, source, f"dedup-{k}", "--lcp", *own)
        for k, own in enumerate(cuts.values())
    ]
    costs: list[list[Cost]] = [[] for _ in cuts]
    for _ in range(bench.rounds):
        for k, flags in enumerate(cuts.values()):
            words: list[Word] = [
                "dedup",
                bench.cache / f"dedup-{k}",
                source,
                "--min-length=100",
                "--threads=2",
            ]
            output = bench.cache / f"clean-{min(k, 1)}"
            costs[k].append(
                cost_of([bench.build / "sufsync", *words, *flags[1:], "-o", "-"], output)
            )
            require(filecmp.cmp(output, bench.cache / "clean-0", shallow=False))
    seconds = [[cost.seconds for cost in own] for own in costs]
    rows = [
        [
            "source in",
            "`dedup`, s",
            "Peak, MiB",
            "Against 4 shards",
            "Against the build of one file",
        ]
    ]
    for name, own, times in zip(cuts, costs, seconds, strict=True):
        peak = f"{max(cost.peak_bytes for cost in own) / MEBIBYTE:.0f}"
        against = paired_ratio(times, seconds[1], 2), f"{median(times) / built[0].seconds:.2f}"
        rows.append([name, f"{median(times):.1f}", peak, *against])
    return table(rows)


def timed(calls: Sequence[Callable[[], Any]], rounds: int) -> list[list[float]]:
    times: list[list[float]] = [[] for _ in calls]
    for _ in range(rounds):
        for own, call in zip(times, calls, strict=True):
            start = time.perf_counter()
            call()
            own.append(time.perf_counter() - start)
    return times


def excerpts(texts: Sequence[str], count: int, length: int) -> list[bytes]:
    rng = random.Random(1)
    chosen = (text.encode() for text in rng.choices(texts[:-1], k=count))
    return [text[(at := rng.randrange(len(text) - length)) : at + length] for text in chosen]


def shard_search(bench: Bench) -> str:
    texts, source = as_jsonl(bench, "source", 50_000)
    fresh_build(bench, source, "searched", f"--shard-size={bench.size('source') // 16 + 100_000}")
    folder = sufsync.Index.open(bench.cache / "searched")
    parts = [sufsync.Index.open(path) for path in folder.shards()]
    short, long = excerpts(texts, 100_000, 30), excerpts(texts, 2000, 200)
    counts = folder.count(short)
    require(np.array_equal(counts, sum(part.count(short) for part in parts)))
    rare = [pattern for pattern, count in zip(short, counts, strict=True) if count <= 1000]
    searches: dict[str, Callable[[sufsync.Index], Any]] = {
        "`count` of 30 bytes": lambda index: index.count(short, threads=1),
        "`tally` of those with up to 1,000 hits": lambda index: index.tally(rare, threads=1),
        "`locate` of the same": lambda index: index.locate(rare, threads=1),
        "`mems` of 200 bytes": lambda index: index.mems(long, threads=1),
        "`score` of the same": lambda index: index.score(long[:500], threads=1),
    }

    def row(name: str, search: Callable[[sufsync.Index], Any]) -> list[str]:
        calls = [lambda: search(folder), lambda: [len(search(part)) for part in parts]]
        whole, apart = (own[1:] for own in timed(calls, bench.rounds + 1))
        return [name, f"{median(whole):.2f}", f"{median(apart):.2f}", paired_ratio(whole, apart, 2)]

    header = [f"source in {len(parts)} shards", "The folder, s", "Each shard in turn, s", "Ratio"]
    return table([header, *(row(*search) for search in searches.items())])


def build_infini_gram(bench: Bench, source: Path) -> tuple[Path, Cost]:
    data, saved = (bench.cache.resolve() / name for name in ("infini-gram-data", "infini-gram"))
    for path in (data, saved):
        shutil.rmtree(path, ignore_errors=True)
    data.mkdir()
    (data / source.name).symlink_to(source.resolve())
    flags = [f"--data_dir={data}", f"--save_dir={saved}", "--token_dtype=u8"]
    flags += ["--cpus=2", "--mem=8", "--ulimit=1024"]
    return saved, cost_of([sys.executable, "-m", "infini_gram.indexing", *flags])


def open_infini_gram(saved: Path, in_memory: bool = True) -> Any:
    """It is fastest in memory, where it starts no threads to prefetch."""
    from infini_gram.engine import InfiniGramEngine  # Only its races need the package.

    depths = {f"{part}_prefetch_depth": 0 for part in ("ds", "sa", "od") if in_memory}
    return InfiniGramEngine(str(saved), 0, 255, token_dtype="u8", load_to_ram=in_memory, **depths)


def contexts(bench: Bench) -> str:
    texts, source = as_jsonl(bench, "english", 20_000)
    saved = build_infini_gram(bench, source)[0]
    indexes = [sufsync.Index.open(bench.index(source.name, flag)) for flag in ("--fast-search", "")]
    some = excerpts(texts, 3000, 10)
    patterns = [one for one, count in zip(some, indexes[0].count(some), strict=True) if count >= 10]
    lists = [list(pattern) for pattern in patterns]

    def ours(index: sufsync.Index) -> list[Any]:
        return [index.locate(one, context=100, limit=10, threads=1) for one in patterns]

    def theirs(peer: Any) -> list[Any]:
        return [peer.search_docs(one, maxnum=10, max_disp_len=210) for one in lists]

    rows = [["Ours", "infini-gram", "µs for ten hits", "Its µs", "Theirs / ours"]]
    for in_memory in (False, True):
        peer = open_infini_gram(saved, in_memory)
        require(all(len(found["documents"]) == 10 for found in theirs(peer)))
        for name, index in zip(("`--fast-search`", "no flags"), indexes, strict=True):
            for hits in ours(index):
                require(len(hits) == 10)
                for hit in hits:
                    passage = (hit.before + hit.match + hit.after).encode(errors="surrogateescape")
                    require(passage in texts[int(hit.record)].encode())
            own, other = timed([partial(ours, index), partial(theirs, peer)], bench.rounds)
            rows.append([name, "in memory" if in_memory else "its defaults"])
            rows[-1] += cells(own, other, len(patterns))
    return table(rows)


def infini_gram(bench: Bench) -> str:
    texts, source = as_jsonl(bench, "source", 50_000)
    saved, theirs = build_infini_gram(bench, source)
    patterns = excerpts(texts, 100_000, 30)
    lists = [list(pattern) for pattern in patterns]
    peer = open_infini_gram(saved)

    def their_counts() -> list[int]:
        return [peer.count(one)["count"] for one in lists]

    def row(name: str, cost: Cost, size: int, count: Callable[[], Any]) -> list[str]:
        require(list(count()) == expected)
        seconds = median(timed([count], bench.rounds)[0])
        sizes = (f"{amount / MEBIBYTE:.0f}" for amount in (cost.peak_bytes, size))
        return [name, f"{cost.seconds:.1f}", *sizes, f"{seconds / len(patterns) * 1e6:.1f}"]

    def our_row(name: str, flags: str) -> list[str]:
        cost = fresh_build(bench, source, f"raced{flags.replace(' ', '')}", *flags.split())
        index = sufsync.Index.open(bench.cache / f"raced{flags.replace(' ', '')}")
        return row(name, cost, index.info()["bytes"], lambda: index.count(patterns, threads=1))

    expected = their_counts()
    return table(
        [
            ["source", "Build, s", "Peak, MiB", "Index, MiB", "`count` of 30 bytes, µs"],
            row(
                "infini-gram",
                theirs,
                sum(path.stat().st_size for path in saved.iterdir()),
                their_counts,
            ),
            our_row("sufsync, one file", ""),
            our_row("`--sharded --memory 512M`", "--sharded --memory=512M"),
            our_row("`--sharded --memory 128M`", "--sharded --memory=128M"),
        ]
    )
