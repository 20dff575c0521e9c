"""The races of building and opening. Each gives one table of docs/benchmarks.md."""

import json
import random
from collections.abc import Callable
from functools import partial
from pathlib import Path

import plots
from generated import HARD_TEXTS
from measure import Word, cost_of, median_cost, race, table
from query_sections import ratio
from workspace import BYTE_TEXTS, TEXTS, Bench, symbol_bytes


def builds(bench: Bench) -> str:
    rows = [["Index", "Seconds", "Peak bytes a symbol", "libdivsufsort, s", "Theirs / ours"]]
    times: dict[str, dict[str, float]] = {"sufsync": {}, "libdivsufsort": {}}
    peaks: dict[str, dict[str, float]] = {"sufsync": {}, "libdivsufsort": {}}
    for name in bench.texts(TEXTS):
        commands = [bench.build_command(name, "")]
        commands.append(
            [bench.build / "race", "divsufsort", bench.text(name), f"width={symbol_bytes(name)}"]
        )
        runs = [[cost_of(command) for command in commands] for _ in range(bench.rounds)]
        ours, peer = map(median_cost, zip(*runs, strict=True))
        n = bench.size(name)
        cells = (ours.seconds, ours.peak_bytes / n, peer.seconds, peer.seconds / ours.seconds)
        rows.append([bench.label(name), *(f"{cell:.2f}" for cell in cells)])
        for racer, cost in zip(times, (ours, peer), strict=True):
            times[racer][name] = cost.seconds * 1e9 / n
            peaks[racer][name] = cost.peak_bytes / n
    panels = {"ns a symbol": times, "peak bytes a symbol": peaks}
    return table(rows) + plots.bars(bench, "builds", panels)


def hard(bench: Bench) -> str:
    size = 100_000_000
    costs = {}
    for kind, make in HARD_TEXTS.items():
        name = bench.made_text(kind.replace(" ", "-"), partial(make, size))
        command = bench.build_command(name, "")
        costs[bench.label(name)] = median_cost([cost_of(command) for _ in range(bench.rounds)])
    yardsticks = list(costs.values())[:2]
    seconds = max(cost.seconds for cost in yardsticks)
    peak = max(cost.peak_bytes for cost in yardsticks)
    rows = [["Text", "ns a symbol", "Peak bytes a symbol", "Time / random", "Memory / random"]]
    for label, cost in costs.items():
        cells = (cost.peak_bytes / size, cost.seconds / seconds, cost.peak_bytes / peak)
        rows.append([label, f"{cost.seconds * 1e9 / size:.0f}", *(f"{c:.2f}" for c in cells)])
    return table(rows)


def large(bench: Bench) -> str:
    rows = [["Random DNA", "ns a symbol", "Peak bytes a symbol", "Time / the first's"]]
    times: list[float] = []
    for size in (100_000_000, 3_100_000_000):
        name = f"random-DNA-{size}"
        with (bench.corpus / f"{name}.txt").open("wb") as file:
            rng = random.Random(1)
            for _ in range(size // 10**8):
                file.write(rng.randbytes(10**8).translate(b"ACGT" * 64))
        command = bench.build_command(name, "")
        cost = median_cost([cost_of(command) for _ in range(1 if times else bench.rounds)])
        times.append(cost.seconds * 1e9 / size)
        rows.append(
            [
                f"{size / 1e9} G",
                f"{times[-1]:.1f}",
                f"{cost.peak_bytes / size:.2f}",
                f"{times[-1] / times[0]:.2f}",
            ]
        )
        for path in (bench.text(name), Path(command[-1])):
            path.unlink()
    return table(rows)


def reading(bench: Bench) -> str:
    count, length = 10_000_000, 25
    letters = random.Random(1).randbytes(count * length).translate(b"ACGT" * 64)

    def saved(name: str, text: bytes, size: int, form: Callable[[int, bytes], bytes]) -> Path:
        path = bench.cache / name
        with path.open("wb") as file:
            file.writelines(
                form(i, text[at : at + size]) for i, at in enumerate(range(0, len(text), size))
            )
        return path

    def document(number: int, text: bytes) -> bytes:
        return json.dumps({"id": number, "text": text.decode("latin-1")}).encode() + b"\n"

    files = {
        "FASTA, one record": saved(
            "one.fa", letters, 60, lambda i, line: b"%s%s\n" % (b"" if i else b">all\n", line)
        ),
        "FASTA, ten million": saved(
            "many.fa", letters, length, lambda i, read: b">%d\n%s\n" % (i, read)
        ),
        "FASTQ, reads of 150": saved(
            "reads.fq", letters, 150, lambda i, read: b"@%d\n%s\n+\n%s\n" % (i, read, read)
        ),
        "JSONL, english by 2,000": saved(
            "a.jsonl", bench.text("english").read_bytes(), 2000, document
        ),
    }
    rows = [["Input", "Reading, MB/s", "Build, s", "Peak, MB"]]
    for label, path in files.items():
        seconds = race(bench.build, "reading", path, f"rounds={bench.rounds}")["reading"]["seconds"]
        rows.append([label, f"{path.stat().st_size / 1e6 / seconds:.0f}", "", ""])
        if path.suffix == ".fa":
            command: list[Word] = [
                bench.build / "sufsync",
                "build",
                "--threads=2",
                path,
                "-o",
                bench.cache / "reading.sfx",
            ]
            cost = median_cost([cost_of(command) for _ in range(bench.rounds)])
            rows[-1][2:] = [f"{cost.seconds:.1f}", f"{cost.peak_bytes / 1e6:.0f}"]
        path.unlink()
    return table(rows)


def threads(bench: Bench) -> str:
    rows = [["Text", "Build, 1 thread, s", "2 threads, s", "Gain", "Serial share", "Batches' gain"]]
    for name in bench.texts(BYTE_TEXTS):
        one, two = (bench.race("stages", name, f"threads={count}")["all"] for count in (1, 2))
        words = ("backends=auto", "peer_queries=0", "also_threads=2", "rounds=5", bench.index(name))
        figures = bench.race("queries", name, *words)
        cells = (one["seconds"], two["seconds"], one["seconds"] / two["seconds"])
        rows.append([name, *(f"{cell:.2f}" for cell in cells)])
        rows[-1].append(f"{one['serial'] / one['seconds']:.1%}")
        rows[-1].append(ratio(figures["0:auto"], figures["0:threads"]))
    return table(rows)


def opening(bench: Bench) -> str:
    figures = bench.race("open", "source", "threads=2", bench.index("source"))
    rows = [[name, f"{row['ms']:.2f}", f"{row['speed']:.1f}"] for name, row in figures.items()]
    rows[0][2] = "reads nothing"
    return table([["The index of source", "ms", "GB/s"], *rows])


def scans(bench: Bench) -> str:
    rows = [["Backend", "Synchronizing set, ns", "scalar / this", "Keys, ns", "scalar / this"]]
    figures = bench.race("scans", "protein")
    for backend, row in figures.items():
        rows.append([backend])
        for key in ("sync", "keys"):
            rows[-1] += [f"{row[key]:.2f}", f"{figures['scalar'][key] / row[key]:.1f}"]
    return table(rows)
