"""The races of search, prefix queries and Python. Each gives one table of docs/benchmarks.md."""

import random
import subprocess
from pathlib import Path

from measure import cost_of, median_cost, race, table
from workspace import Bench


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


def dna_count(bench: Bench) -> str:
    rows = [["Letters", "ns a pattern", "Plain FM-index", "Theirs / ours"]]
    for length, row in bench.race("dna_count", "acgt", bench.index("acgt")).items():
        ours, peer = row["sufsync"], row["plain"]
        rows.append([length, f"{ours:.0f}", f"{peer:.0f}", f"{peer / ours:.2f}"])
    return table(rows)


def tokens(bench: Bench) -> str:
    from token_race import token_rows  # Only this race needs the packages.

    paths = (bench.text("tokens"), bench.index("tokens"), bench.cache / "tokens.tokengrams")
    return table(token_rows(*paths, bench.rounds))


def write_reads(text: bytes, count: int, path: Path) -> None:
    """Of 150 letters without N, from either strand, with 1% of them changed."""
    rng = random.Random(1)
    with path.open("wb") as file:
        while count:
            at = rng.randrange(1000, len(text) - 1000)
            read = bytearray(text[at : at + 150])
            if b"N" in read:
                continue
            for place in (place for place in range(150) if rng.random() < 0.01):
                read[place] = rng.choice(b"ACGT".replace(read[place : place + 1], b""))
            if rng.random() < 0.5:
                read = read[::-1].translate(bytes.maketrans(b"ACGT", b"TGCA"))
            count -= 1
            file.write(b">%d\n%s\n" % (count, read))


def matches_of_bwa(output: str) -> set[str]:
    found, name = set(), ""
    for kind, *fields in (line.split("\t") for line in output.splitlines()):
        name = fields[0] if kind == "SQ" else name
        if kind == "EM":
            found.add("\t".join([name, *fields[:3]]))
    return found


def mems(bench: Bench) -> str:
    count = 200_000
    rows = [["Index", "µs a read", "bwa fastmap", "Theirs / ours", "Matches", "That differ"]]
    for name in bench.texts(["chrx", "pangenome"]):
        text = bench.text(name).read_bytes()
        genome, reads = bench.cache / f"{name}.fa", bench.cache / f"{name}.reads.fa"
        if not Path(f"{genome}.sa").exists():
            genome.write_bytes(b">%s\n%s\n" % (name.encode(), text))
            subprocess.run(["bwa", "index", genome], check=True, capture_output=True)
        write_reads(text, count, reads)
        commands: list[list[str | Path]] = [
            [
                bench.build / "sufsync",
                "mems",
                bench.index(name),
                "-i",
                reads,
                "--strand=both",
                "--threads=1",
            ],
            ["bwa", "fastmap", "-l", "19", "-w", "0", genome, reads],
        ]
        outputs = [bench.cache / "ours.out", bench.cache / "theirs.out"]
        runs = [list(map(cost_of, commands, outputs)) for _ in range(bench.rounds)]
        ours, peer = (median_cost(costs).seconds * 1e6 / count for costs in zip(*runs, strict=True))
        found = set(outputs[0].read_text().splitlines())
        differing = len(found ^ matches_of_bwa(outputs[1].read_text()))
        # bwa puts random letters in place of N, which adds a match now and then.
        if differing > (len(found) // 1000 if b"N" in text else 0):
            raise RuntimeError(f"{differing} matches differ from those of bwa")
        rows.append(
            [
                bench.label(name),
                f"{ours:.1f}",
                f"{peer:.1f}",
                f"{peer / ours:.1f}",
                f"{len(found):,}",
                str(differing),
            ]
        )
    return table(rows)


def python(bench: Bench) -> str:
    from python_race import python_rows  # Only this race needs the packages.

    def library_ns() -> float:
        words = ("backends=auto", "queries=1000000", "peer_queries=0", bench.index("english"))
        return bench.race("queries", "english", *words)["0:auto"]["sa"]

    return table(python_rows(bench.text("english"), bench.rounds, library_ns))
