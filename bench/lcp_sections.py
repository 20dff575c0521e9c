"""The races of the LCP array and repeats. Each gives one table of docs/benchmarks.md."""

import sys
from functools import partial

from generated import HARD_TEXTS
from measure import Word, cost_of, info, median_cost, table
from workspace import TEXTS, Bench


def lcp(bench: Bench) -> str:
    rows = [
        [
            "Text",
            "Added bits",
            "ns",
            "SA, ns",
            "LCP / SA",
            "Added build time",
            "Added peak bytes a symbol",
        ]
    ]
    hard = [
        bench.made_text(kind.replace(" ", "-"), partial(make, 100_000_000))
        for kind, make in HARD_TEXTS.items()
    ]
    for name in bench.texts([*TEXTS, *hard]):
        commands = [bench.build_command(name, flags) for flags in ("", "--lcp")]
        runs = [[cost_of(command) for command in commands] for _ in range(bench.rounds)]
        plain, more = map(median_cost, zip(*runs, strict=True))
        bits = [
            info(bench.build, bench.index(name, flags))["bits_per_symbol"]
            for flags in ("", "--lcp")
        ]
        rows.append([bench.label(name), f"{bits[1] - bits[0]:.2f}", "", "", ""])
        if name in TEXTS:
            ns = bench.race("lcp", name, bench.index(name, "--lcp"))["sufsync"]
            rows[-1][2:] = [f"{ns['lcp']:.0f}", f"{ns['sa']:.0f}", f"{ns['lcp'] / ns['sa']:.2f}"]
        rows[-1].append(f"{more.seconds / plain.seconds - 1:.0%}")
        rows[-1].append(f"{(more.peak_bytes - plain.peak_bytes) / bench.size(name):.2f}")
    return table(rows)


PEER = """
import sys, numpy, pydivsufsort
text = numpy.fromfile(sys.argv[1], numpy.uint8)
sa = pydivsufsort.divsufsort(text)
lcp = pydivsufsort.kasai(text, sa)
if sys.argv[2:]:
    starts = numpy.zeros(len(text), bool)
    starts[sa[lcp >= 100]] = starts[sa[1:][lcp[:-1] >= 100]] = True
    at = numpy.flatnonzero(starts)
    gaps = numpy.flatnonzero(numpy.diff(at) > 100)
    spans = numpy.loadtxt(sys.argv[2], int, usecols=(1, 2))
    if not numpy.array_equal(spans.T, [at[[0, *gaps + 1]], at[[*gaps, -1]] + 100]):
        sys.exit("the repeats differ")
"""


def repeats(bench: Bench) -> str:
    spans = bench.cache / "repeats.bed"
    build = bench.build_command("source", "--lcp")
    peer: list[Word] = [sys.executable, "-c", PEER, bench.text("source")]
    ours: list[Word] = [bench.build / "sufsync", "repeats", build[-1], "--min-length=100"]
    commands: dict[str, list[Word]] = {
        "`build --lcp`": build,
        "pydivsufsort: `divsufsort` and `kasai`": peer,
        "`repeats --min-length 100 --keep-first`": [*ours, "--threads=2", "--keep-first"],
        "`repeats --min-length 100`": [*ours, "--threads=2"],
    }
    runs = [[cost_of(command, spans) for command in commands.values()] for _ in range(bench.rounds)]
    cost_of([*peer, spans])
    n = bench.size("source")
    rows = [["", "Seconds", "Peak bytes a symbol"]]
    for name, cost in zip(commands, map(median_cost, zip(*runs, strict=True)), strict=True):
        rows.append([name, f"{cost.seconds:.1f}", f"{cost.peak_bytes / n:.2f}"])
    rows.append(
        [
            "The index, which `repeats` holds",
            "",
            f"{bench.index('source', '--lcp').stat().st_size / n:.2f}",
        ]
    )
    return table(rows)
