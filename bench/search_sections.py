"""The races of search, prefix queries and Python. Each gives one table of docs/benchmarks.md."""

from measure import race, spread, table
from workspace import Bench


def prefixes(bench: Bench) -> str:
    rows = [["", "Size / packed strings", "Rank, ns", "Select, ns"]]
    for name, row in race(bench.build, "prefixes", "-", f"rounds={bench.rounds}").items():
        rows.append([name, f"{row['size']:.2f}", f"{row['rank']:.0f}", f"{row['select']:.0f}"])
    return table(rows)


def search(bench: Bench) -> str:
    rows = [
        [
            "Index",
            "count, ns",
            "csa_wt",
            "csa_wt / ours",
            "locate, ns a hit",
            "csa_wt",
            "csa_wt / ours",
        ]
    ]
    for name in bench.texts(["dna", "english", "humans"]):
        figures = bench.race("search", name, bench.index(name))
        rows.append([bench.label(name)])
        for key in ("count", "locate"):
            ours, peer = figures["sufsync"][key], figures["csa_wt"][key]
            rows[-1] += [f"{ours:.0f}", f"{peer:.0f}", f"{peer / ours:.1f}"]
    return table(rows)


def dna_count(bench: Bench) -> str:
    rows = [["Index", "Letters", "ns a pattern", "Plain FM-index", "Theirs / ours"]]
    for name, flags in [("humans", ""), ("acgt", "--fast-search"), ("acgt", "")]:
        if not bench.texts([name]):
            continue
        for length, row in bench.race("dna_count", name, bench.index(name, flags)).items():
            rows.append([bench.label(name, flags), length])
            rows[-1] += [f"{row['sufsync']:.0f}", f"{row['plain']:.0f}"]
            rows[-1].append(spread(row["plain_low"], row["plain_ratio"], row["plain_high"], 2))
    return table(rows)


def python(bench: Bench) -> str:
    from python_race import python_rows  # Only this race needs the packages.

    def library_ns() -> float:
        words = ("backends=auto", "queries=1000000", "peer_queries=0", bench.index("english"))
        return bench.race("queries", "english", *words)["0:auto"]["sa"]

    return table(python_rows(bench.text("english"), bench.rounds, library_ns))
