"""The races. Each gives one table of docs/benchmarks.md."""

import subprocess
from collections.abc import Callable, Iterable
from dataclasses import dataclass, field
from pathlib import Path

from measure import Figures, Word, cost_of, info, median_cost, race, table

# Each text, and the flags of each index of it.
CASES = {
    "pangenome": [""],
    "versions": [""],
    "aligned": ["", "--layout sync"],
    "dna": ["", "--stride 8", "--prefix wavelet"],
    "english": ["", "--stride 8"],
    "source": ["", "--stride 8"],
}


@dataclass
class Bench:
    build: Path
    corpus: Path
    cache: Path
    rounds: int
    only: list[str] | None
    built: set[Path] = field(default_factory=set)

    def texts(self, names: Iterable[str]) -> list[str]:
        return [name for name in names if not self.only or name in self.only]

    def text(self, name: str) -> Path:
        subprocess.run(["bench/corpus.sh", self.corpus, name], check=True, stdout=subprocess.PIPE)
        return self.corpus / f"{name}.txt"

    def build_command(self, name: str, flags: str) -> list[Word]:
        """The index is the last word."""
        index = self.cache / f"{name}{flags.replace(' ', '')}.sfx"
        self.built.add(index)
        words = ["build", "--quiet", "--threads=2", *flags.split()]
        return [self.build / "sufsync", *words, self.text(name), "-o", index]

    def index(self, name: str, flags: str = "") -> Path:
        known = set(self.built)
        command = self.build_command(name, flags)
        if command[-1] not in known:
            subprocess.run(command, check=True)
        return Path(command[-1])

    def label(self, name: str, flags: str = "") -> str:
        facts = info(self.build, self.index(name, flags))
        knob = "tau" if facts["layout"] == "sync" else "stride"
        return f"{name}, {f'`{flags}`' if flags else 'no flags'}: {knob} {facts[knob]}"

    def race(self, mode: str, name: str, *words: Word) -> Figures:
        cache = f"cache={self.cache}"
        return race(self.build, mode, self.text(name), cache, f"rounds={self.rounds}", *words)


def pair(row: dict[str, float], decimals: int = 0) -> str:
    return f"{row['sa']:.{decimals}f}, {row['isa']:.{decimals}f}"


def ratio(above: dict[str, float], below: dict[str, float]) -> str:
    return pair({key: above[key] / below[key] for key in ("sa", "isa")}, 1)


def sdsl(figures: Figures) -> dict[str, float]:
    """The better of its two structures, figure by figure."""
    return {key: min(figures["csa_wt"][key], figures["csa_sada"][key]) for key in figures["csa_wt"]}


def queries(bench: Bench) -> str:
    rows = [
        ["Index", "Bits", "ns", "Plain, ns", "sdsl, bits", "sdsl, ns", "sdsl / us", "Us / plain"]
    ]
    for name in bench.texts(CASES):
        indexes = [bench.index(name, flags) for flags in CASES[name]]
        figures = bench.race("queries", name, "backends=auto", *indexes)
        plain, peer = figures["plain"], sdsl(figures)
        for number, flags in enumerate(CASES[name]):
            ours = figures[f"{number}:auto"]
            own = [bench.label(name, flags), f"{ours['bits']:.2f}", pair(ours), pair(plain)]
            peers = [f"{peer['bits']:.1f}", pair(peer), ratio(peer, ours), ratio(ours, plain)]
            rows.append(own + peers)
    return table(rows)


def builds(bench: Bench) -> str:
    rows = [["Index", "Seconds", "Peak bytes a symbol", "libdivsufsort, s", "Theirs / ours"]]
    for name in bench.texts(CASES):
        commands = [bench.build_command(name, flags) for flags in CASES[name]]
        commands.append([bench.build / "race", "divsufsort", bench.text(name)])
        runs = [[cost_of(command) for command in commands] for _ in range(bench.rounds)]
        *ours, peer = map(median_cost, zip(*runs, strict=True))
        n = bench.text(name).stat().st_size
        for flags, cost in zip(CASES[name], ours, strict=True):
            cells = (cost.seconds, cost.peak_bytes / n, peer.seconds, peer.seconds / cost.seconds)
            rows.append([bench.label(name, flags), *(f"{cell:.2f}" for cell in cells)])
    return table(rows)


def batches(bench: Bench) -> str:
    rows = [["Index", "Batch", "ns", "sdsl / us"]]
    for name in bench.texts(["pangenome", "dna"]):
        words = ("backends=auto", "queries=200000", "batches=1,100,1000,10000", bench.index(name))
        figures = bench.race("queries", name, *words)
        for key, row in figures.items():
            if "@" in key:
                size = key.partition("@")[2]
                rows.append([bench.label(name), size, pair(row), ratio(sdsl(figures), row)])
    return table(rows)


def stages(bench: Bench) -> str:
    rows = [["Text and stage", "1 thread, s", "2 threads, s", "Gain"]]
    for name in bench.texts(["versions", "english"]):
        one, two = (bench.race("stages", name, f"threads={threads}") for threads in (1, 2))
        times = {stage: (one[stage]["seconds"], two[stage]["seconds"]) for stage in one}
        times["all"] = (sum(t[0] for t in times.values()), sum(t[1] for t in times.values()))
        for stage, (slow, fast) in times.items():
            if slow >= 0.01:
                rows.append(
                    [f"{name}: {stage}", f"{slow:.2f}", f"{fast:.2f}", f"{slow / fast:.1f}"]
                )
    return table(rows)


def backends(bench: Bench) -> str:
    rows = [["Index and backend", "ns", "scalar / this"]]
    cases = {"tiny": ["--tau 63", "--stride 8"], "pangenome": [""], "dna": [""]}
    for name in bench.texts(cases):
        indexes = [bench.index(name, flags) for flags in cases[name]]
        figures = bench.race("queries", name, "peer_queries=0", *indexes)
        del figures["plain"]
        for key, row in figures.items():
            number, backend = key.split(":")
            label = f"{bench.label(name, cases[name][int(number)])}, {backend}"
            rows.append([label, pair(row, 1), ratio(figures[f"{number}:scalar"], row)])
    return table(rows)


def scans(bench: Bench) -> str:
    rows = [["Backend", "Synchronizing set, ns", "scalar / this", "Keys, ns", "scalar / this"]]
    figures = bench.race("scans", "protein")
    for backend, row in figures.items():
        rows.append([backend])
        for key in ("sync", "keys"):
            rows[-1] += [f"{row[key]:.2f}", f"{figures['scalar'][key] / row[key]:.1f}"]
    return table(rows)


def prefixes(bench: Bench) -> str:
    rows = [["", "Size / packed strings", "Rank, ns", "Select, ns"]]
    for name, row in race(bench.build, "prefixes", "-", f"rounds={bench.rounds}").items():
        rows.append([name, f"{row['size']:.2f}", f"{row['rank']:.0f}", f"{row['select']:.0f}"])
    return table(rows)


def search(bench: Bench) -> str:
    rows = [
        ["Index", "count, ns", "csa_wt", "csa_wt / us", "locate, ns a hit", "csa_wt", "csa_wt / us"]
    ]
    for name in bench.texts(["dna", "english", "pangenome"]):
        figures = bench.race("search", name, bench.index(name))
        rows.append([bench.label(name)])
        for key in ("count", "locate"):
            ours, peer = figures["sufsync"][key], figures["csa_wt"][key]
            rows[-1] += [f"{ours:.0f}", f"{peer:.0f}", f"{peer / ours:.1f}"]
    return table(rows)


def python(bench: Bench) -> str:
    from python_race import python_rows  # Only this race needs the packages.

    def library_ns() -> float:
        words = ("backends=auto", "queries=1000000", "peer_queries=0", bench.index("english"))
        return bench.race("queries", "english", *words)["0:auto"]["sa"]

    return table(python_rows(bench.text("english"), bench.rounds, library_ns))


SECTIONS: dict[str, Callable[[Bench], str]] = {
    section.__name__: section
    for section in (builds, queries, batches, backends, stages, scans, prefixes, search, python)
}
