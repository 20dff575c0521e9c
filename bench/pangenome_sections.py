"""The builds of repetitive texts. Each gives one table of docs/benchmarks.md."""

import gzip
import random
import shlex
import subprocess
import sys
from pathlib import Path

import numpy as np
import plots
import sufsync
from haplotypes import Panel
from measure import Word, cost_of, info, median_cost, output_of, race, table
from workspace import Bench

LENGTH = 3_000_000


def panel_files(bench: Bench) -> tuple[Path, Path]:
    bench.text("humans.fa")  # This unpacks the two packages.
    debs = bench.corpus / "debs"
    return (
        debs / "vt-examples/usr/share/doc/vt/examples/ref/20.fa.gz",
        debs / "shapeit4-example/usr/share/doc/shapeit4/examples/test/reference.vcf.gz",
    )


def least_bound(bench: Bench, name: str) -> str:
    """The least --max-bits that can be met, which a refusal names."""
    command = bench.build_command(name, "--max-bits 0.001")
    refusal = subprocess.run(command, capture_output=True, text=True).stderr
    return refusal.partition("met is ")[2].split()[0]


def search_bytes(parts: dict[str, int]) -> int:
    """The size of the tables of fast search."""
    return sum(size for part, size in parts.items() if part.startswith("search."))


def pangenomes(bench: Bench) -> str:
    rows = [["Index", "Build, s", "Peak, MB", "With `--lcp`", "Appending, s"]]
    rows[0] += ["Bits, the arrays", "Fast search", "Least `--max-bits`"]
    one = bench.cache / "one.fa"
    with bench.text("panel.fa").open("rb") as file:
        one.write_bytes(b">new\n" + [file.readline() for _ in range(200)][-1][::-1].lstrip())
    for name in bench.texts(["humans.fa", "panel.fa", "releases"]):
        command = bench.build_command(name, "")
        more = one if name.endswith(".fa") else bench.text("tiny")
        append: list[Word] = [*command[:4], command[-1], more, "-o", bench.cache / "appended.sfx"]
        runs = [[cost_of(command), cost_of(append)] for _ in range(bench.rounds)]
        build, appending = map(median_cost, zip(*runs, strict=True))
        with_lcp = cost_of(bench.build_command(name, "--lcp"))
        facts = info(bench.build, bench.index(name))
        search = search_bytes(facts["parts"])
        rows.append([bench.label(name), f"{build.seconds:.1f}", f"{build.peak_bytes / 1e6:.0f}"])
        rows[-1] += [f"{with_lcp.peak_bytes / 1e6:.0f}", f"{appending.seconds:.1f}"]
        rows[-1] += [f"{8 * size / facts['n']:.2f}" for size in (facts["bytes"] - search, search)]
        rows[-1].append(least_bound(bench, name))
    output_of(bench.build / "sufsync", "verify", bench.index("humans.fa"), bench.text("humans.fa"))
    return table(rows)


def check_against_source(path: Path, panel: Panel, count: int) -> None:
    """Whole records come back, ISA undoes SA, and neighbouring ranks are in order."""
    index = sufsync.Index.open(path)
    edits = {name.decode(): own for name, own in panel.haplotypes(count)}
    rng = random.Random(1)
    for name in [*rng.sample(list(edits), 20), list(edits)[-1]]:
        if index.extract(record=name) != panel.letters(edits[name]):
            raise RuntimeError(f"record {name} differs from its source")
    ranks = np.random.default_rng(1).integers(1, len(index), 10_000_000)
    if not np.array_equal(index.isa(index.sa(ranks)), ranks):
        raise RuntimeError("ISA does not undo SA")

    def suffix(rank: int) -> bytes:
        position = index.sa(rank)
        record = index.record_at(position)
        return panel.letters(edits[record.name])[position - record.begin :]

    if any(suffix(rank - 1) > suffix(rank) for rank in map(int, ranks[:2000])):
        raise RuntimeError("two neighbouring suffixes are out of order")


def many_files(bench: Bench) -> str:
    folder = bench.corpus / "humans-gz"
    if not folder.exists():
        (part := folder.with_suffix(".part")).mkdir(exist_ok=True)
        lines = bench.text("humans.fa").read_bytes().split()
        for k, (header, letters) in enumerate(zip(lines[::2], lines[1::2], strict=True)):
            wrapped = [header, *(letters[at : at + 80] for at in range(0, len(letters), 80)), b""]
            (part / f"{k:02}.fa.gz").write_bytes(gzip.compress(b"\n".join(wrapped), 4))
        part.rename(folder)
    rows = [["Threads", "Reading, s", "Whole build, s", "Serial share"]]
    for threads in (1, 2):
        stages = race(bench.build, "stages", folder, f"rounds={bench.rounds}", f"threads={threads}")
        seconds, serial = (stages["reading"][k] + stages["all"][k] for k in ("seconds", "serial"))
        rows.append([str(threads), f"{stages['reading']['seconds']:.2f}", f"{seconds:.2f}"])
        rows[-1].append(f"{serial / seconds:.1%}" if threads == 1 else "")
    return table(rows)


def streaming(bench: Bench) -> str:
    rows = [["Haplotypes", "Symbols", "Build, s", "ns a symbol", "Peak, MB", "Index, MB"]]
    rows[0] += ["Bits, the arrays", "Fast search"]
    lines: dict[str, dict[float, float]] = {"the text": {}, "peak memory": {}, "the index": {}}
    files, index = panel_files(bench), bench.cache / "streamed.sfx"
    panel = Panel(*files, LENGTH)
    for count in (64, 600, 4000, 16000):
        writer = [sys.executable, "-B", "bench/haplotypes.py", *map(str, (*files, count, LENGTH))]
        flags = ["--levels=4", "--memory=6G", "--threads=2", "--quiet"]
        builder = [str(bench.build / "sufsync"), "build", "-", "-o", str(index), *flags]
        # The peak is the greater of the two programs', and the writer's is small.
        cost = cost_of(["sh", "-c", f"{shlex.join(writer)} | {shlex.join(builder)}"])
        if cost.peak_bytes > 6 << 30:
            raise RuntimeError(f"the build took {cost.peak_bytes} bytes, which is past its bound")
        check_against_source(index, panel, count)
        facts = info(bench.build, index)
        n, size = facts["n"], facts["bytes"]
        search = search_bytes(facts["parts"])
        rows.append([f"{count:,}", f"{n / 1e9:.1f} G", f"{cost.seconds:.0f}"])
        rows[-1] += [f"{cost.seconds * 1e9 / n:.1f}", f"{cost.peak_bytes / 1e6:,.0f}"]
        rows[-1] += [
            f"{size / 1e6:,.0f}",
            f"{8 * (size - search) / n:.3f}",
            f"{8 * search / n:.3f}",
        ]
        print(*rows[-1], file=sys.stderr, flush=True)
        for points, amount in zip(lines.values(), (n, cost.peak_bytes, size), strict=True):
            points[n / 1e9] = amount / 1e9
    index.unlink()
    return table(rows) + plots.memory(bench, "streaming", lines)
