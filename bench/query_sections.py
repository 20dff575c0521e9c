"""The races of SA and ISA queries. Each gives one table of docs/benchmarks.md."""

import random
import re
import subprocess
from array import array
from functools import partial
from pathlib import Path

import plots
from measure import Figures, info, rewrite, spread, table
from workspace import BYTE_TEXTS, REPETITIVE, TEXTS, Bench

# Other sizes, for the plot of time against size.
SWEEPS = {
    "humans": ["--levels 1", "--levels 3", "--levels 4"],
    "dna": ["--stride 4", "--stride 16", "--stride 32"],
    "english": ["--stride 3", "--stride 12", "--stride 32"],
}
OTHER_STRUCTURES = {"aligned": ["--layout sync"], "english": ["--prefix wavelet"]}


def pair(row: dict[str, float], decimals: int = 0) -> str:
    return f"{row['sa']:.{decimals}f}, {row['isa']:.{decimals}f}"


def ratio(above: dict[str, float], below: dict[str, float], decimals: int = 1) -> str:
    return pair({key: above[key] / below[key] for key in ("sa", "isa")}, decimals)


def sdsl(figures: Figures, suffix: str = "") -> dict[str, float]:
    """The better of its two structures, figure by figure."""
    one, other = figures["csa_wt" + suffix], figures["csa_sada" + suffix]
    return {key: min(one[key], other[key]) for key in one}


def to_plain(row: dict[str, float]) -> str:
    keys = ("sa", "isa")
    return ", ".join(spread(row[f"{k}_low"], row[f"{k}_ratio"], row[f"{k}_high"]) for k in keys)


HEADLINES = {
    "humans": "64 human haplotypes",
    "releases": "32 releases of SQLAlchemy",
    "dna": "four genomes",
    "english": "English",
}


def queries(bench: Bench) -> str:
    rows = [
        ["Index", "Bits", "ns", "Ours / plain", "In calls of 10,000", "sdsl, bits", "sdsl / ours"]
    ]
    headlines = [["Text", "Layout", "Bits a symbol", "ns a query", "Times a plain array's time"]]
    panels = {}
    for name in bench.texts(TEXTS):
        shown = ["", *OTHER_STRUCTURES.get(name, [])]
        indexes = [bench.arrays(name, flags) for flags in shown + SWEEPS.get(name, [])]
        figures = bench.race("queries", name, "backends=auto", *indexes)
        peer = sdsl(figures) if name in BYTE_TEXTS else None
        words = ("backends=auto", "peer_queries=0", "batches=,10000", f"rounds={3 * bench.rounds}")
        pairs = bench.race("queries", name, *words, *indexes[: len(shown)])
        runs = [figures[f"{number}:auto"] for number in range(len(indexes))]
        for number, flags in enumerate(shown):
            ours = pairs[f"{number}:auto"]
            rows.append([bench.label(name, flags), f"{ours['bits']:.2f}", pair(ours, 1)])
            rows[-1] += [to_plain(ours), to_plain(pairs[f"{number}:auto@10000"])]
            rows[-1] += [f"{peer['bits']:.1f}", ratio(peer, runs[number], 0)] if peer else ["", ""]
        if name in HEADLINES:
            ours, layout = pairs["0:auto"], info(bench.build, indexes[0])["layout"]
            times = f"{ours['sa_ratio']:.1f}, {ours['isa_ratio']:.1f}"
            headlines.append([HEADLINES[name], layout, f"{ours['bits']:.1f}", pair(ours), times])
        if name in SWEEPS:
            racers = {
                "sufsync": runs[:1] + runs[len(shown) :],
                "sdsl-lite": [figures["csa_wt"], figures["csa_sada"]],
                "plain arrays": [figures["plain"]],
            }
            panels[name] = {k: [(row["bits"], row) for row in v] for k, v in racers.items()}
    if not bench.only:
        rewrite(Path("README.md"), "headlines", table(headlines))
    return table(rows) + plots.times(bench, "size", "bits a symbol", panels)


def levels(bench: Bench) -> str:
    rows = [["Index", "Bits", "Ours / plain", "In calls of 10,000", "Consecutive"]]
    cases = ["--levels 1", "--levels 3", "--levels 4"]
    for name in bench.texts(REPETITIVE):
        words = ("backends=auto", "peer_queries=0", "batches=,10000", "shapes=,consecutive")
        figures = bench.race("queries", name, *words, *(bench.arrays(name, f) for f in cases))
        for number, flags in enumerate(cases):
            runs = [figures[f"{number}:auto{kind}"] for kind in ("", "@10000", "/consecutive")]
            rows.append([bench.label(name, flags), f"{runs[0]['bits']:.2f}"])
            rows[-1] += [to_plain(runs[0]), to_plain(runs[1]), ratio(runs[2], figures["plain"], 2)]
    return table(rows)


def compact(bench: Bench) -> str:
    bounds = {"dna": 3.6, "english": 5, "source": 5.2, "tokens": 11.5}
    rows = [["Index", "Bits", "SA, ns", "csa_wt", "csa_wt / ours"]]
    for name in bench.texts(bounds):
        flags = f"--max-bits {bounds[name]}"
        figures = bench.race("sampled", name, bench.index(name, flags))
        ours, peer = figures["sufsync"]["sa"], figures.get("csa_wt", {}).get("sa")
        bits = info(bench.build, bench.index(name, flags))["bits_per_symbol"]
        rows.append([bench.label(name, flags), f"{bits:.2f}", f"{ours:.0f}"])
        rows[-1] += [f"{peer:.0f}", f"{peer / ours:.1f}"] if peer else ["", ""]
    return table(rows)


def batches(bench: Bench) -> str:
    sizes = [10**power for power in range(7)]
    rows = [["Index", *(f"{size:,}" for size in sizes[:4])]]
    panels = {}
    for name in bench.texts(BYTE_TEXTS[:-1]):
        words = ("backends=auto", "queries=1000000", f"batches={','.join(map(str, sizes))}")
        figures = bench.race("queries", name, *words, bench.index(name))
        ours = [(size, figures[f"0:auto@{size}"]) for size in sizes]
        rows.append([bench.label(name), *(pair(row) for _, row in ours[:4])])
        if name in SWEEPS:
            peers = {"sdsl-lite": sdsl(figures), "plain arrays": figures["plain"]}
            panels[name] = {"sufsync": ours}
            panels[name] |= {k: [(sizes[0], v), (sizes[-1], v)] for k, v in peers.items()}
    return table(rows) + plots.times(bench, "batches", "queries a call", panels)


def cliffs(bench: Bench) -> str:
    shapes = ["sorted", "consecutive", "equal", "periodic"]
    rows = [["sdsl / ours", *shapes, "mapped"]]
    for name, flags in [*((name, "") for name in BYTE_TEXTS), ("aligned", "--layout sync")]:
        if not bench.texts([name]):
            continue
        words = ("backends=auto", "queries=1000000", "peer_queries=20000", bench.index(name, flags))
        figures = bench.race("queries", name, f"shapes={','.join(shapes)}", *words)
        figures |= bench.race("queries", name, "mapped=1", *words)
        rows.append([bench.label(name, flags)])
        for suffix in [*(f"/{shape}" for shape in shapes), ""]:
            ours = figures.get("0:auto" + suffix)
            rows[-1].append(ratio(sdsl(figures, suffix), ours) if ours else "none")
    return table(rows)


def lengths(bench: Bench) -> str:
    def start_of_humans(size: int) -> bytes:
        with bench.text("humans").open("rb") as file:
            return file.read(size)

    layouts = {"sync, 2 levels": "--levels 2", "walk, stride 8": "--stride 8"}
    rows = [["Symbols", *layouts, "sdsl-lite", "plain arrays"]]
    series: plots.Panel = {racer: [] for racer in rows[0][1:]}
    starts = [
        bench.made_text(f"humans-{n}M", partial(start_of_humans, n * 10**6))
        for n in (4, 16, 64, 128)
    ]
    for name in starts:
        indexes = [bench.index(name, flags) for flags in layouts.values()]
        figures = bench.race("queries", name, "backends=auto", *indexes)
        runs = [figures["0:auto"], figures["1:auto"], sdsl(figures), figures["plain"]]
        millions = bench.text(name).stat().st_size / 1e6
        rows.append([f"{millions:.0f} M", *map(pair, runs)])
        for points, row in zip(series.values(), runs, strict=True):
            points.append((millions, row))
    return table(rows) + plots.times(bench, "lengths", "million symbols", {"humans": series})


def counts(bench: Bench) -> str:
    rows = [["Index", "Instructions", "Misses", "Our time / the misses'"]]
    count = 1_000_000
    for name in bench.texts(SWEEPS):
        index, asked = bench.index(name), bench.cache / "queries.u64"
        n = bench.text(name).stat().st_size
        asked.write_bytes(array("Q", random.Random(1).choices(range(n), k=count)))
        instructions, misses = {}, {}
        for query in ("sa", "isa"):
            profile = bench.cache / "callgrind.out"
            tool = ["valgrind", "-q", "--tool=callgrind", f"--callgrind-out-file={profile}"]
            tool += ["--cache-sim=yes", "--LL=8388608,16,64"]
            tool += ["--toggle-collect=void sufsync::detail::answer<*DeviceTimes?)"]
            flags = ["--no-check", "--threads=1", "--in-format=u64", "--out-format=u64"]
            command = [bench.build / "sufsync", query, index, "-i", asked]
            subprocess.run([*tool, *map(str, command), *flags], check=True, capture_output=True)
            names, totals = re.findall(r"^(?:events|totals): (.*)", profile.read_text(), re.M)
            events = dict(zip(names.split(), map(int, totals.split()), strict=True))
            instructions[query] = events["Ir"] / count
            misses[query] = events["DLmr"] / count
        words = ("backends=auto", f"queries={count}", "peer_queries=0", index)
        figures = bench.race("queries", name, *words)
        floor = {query: misses[query] * figures["plain"][query] for query in misses}
        cells = [pair(instructions), pair(misses, 1), ratio(figures["0:auto"], floor)]
        rows.append([bench.label(name), *cells])
    return table(rows)


def backends(bench: Bench) -> str:
    rows = [["Index and backend", "scalar / this"]]
    cases = {"tiny": ["--tau 63", "--stride 8"], "humans": [""], "dna": [""]}
    bars: plots.Bars = {}
    for name in bench.texts(cases):
        indexes = [bench.index(name, flags) for flags in cases[name]]
        figures = bench.race("queries", name, "peer_queries=0", *indexes)
        del figures["plain"]
        for key, row in figures.items():
            number, backend = key.split(":")
            label = bench.label(name, cases[name][int(number)])
            rows.append([f"{label}, {backend}", ratio(figures[f"{number}:scalar"], row)])
            for query in ("sa", "isa"):
                panel = bars.setdefault(f"{query.upper()}, ns a query", {})
                panel.setdefault(backend, {})[label.replace("`", "")] = row[query]
    return table(rows) + plots.bars(bench, "backends", bars)
