"""cover, windows and mums, on one thread. Each gives one table of docs/benchmarks.md."""

import shlex
import subprocess
from collections import Counter
from collections.abc import Sequence
from pathlib import Path
from statistics import median

import sufsync
from genome_sections import fasta, klebsiella, outputs, reads_of, saved
from measure import Word, in_turns, paired_ratio, race, table
from workspace import Bench

HEADER = ["Job", "Seconds", "Against", "Its seconds", "Ours / that"]


def row(job: str, against: str, times: Sequence[list[float]]) -> list[str]:
    ours, theirs = (f"{median(seconds):.2f}" for seconds in times)
    return [job, ours, against, theirs, paired_ratio(times[0], times[1], 2)]


def in_sequence(*commands: Sequence[Word]) -> list[Word]:
    return ["sh", "-c", " && ".join(shlex.join(map(str, command)) for command in commands)]


def build_alone(bench: Bench, texts: Sequence[Path], *flags: str) -> list[Word]:
    """A build on one thread, whose index is `alone(bench)`."""
    return bench.command("build", "--quiet", *flags, *texts, "-o", alone(bench))


def alone(bench: Bench) -> Path:
    return bench.cache / "alone.sfx"


def check_mums(index: Path, by: str) -> None:
    """Each of some MUMs is the same string in every holder."""
    opened = sufsync.Index.open(index)
    records = opened.records()
    for mum in opened.mums(by=by)[::97]:
        strings = set()
        for record, offset, strand in zip(mum["record"], mum["offset"], mum["strand"], strict=True):
            begin = records[record].begin + int(offset)
            letters = bytes(opened.extract(begin, begin + int(mum["length"])))
            flipped = letters[::-1].translate(bytes.maketrans(b"ACGT", b"TGCA"))
            strings.add(letters if strand == "+" else flipped)
        if len(strings) != 1:
            raise RuntimeError("a MUM differs between its holders")


def mums(bench: Bench) -> str:
    rows, files = [HEADER], outputs(bench)
    search = bench.command("mums", alone(bench))
    for name, texts in [
        ("humans", [bench.text("humans.fa")]),
        ("four Klebsiella", klebsiella(bench)),
    ]:
        build, ours = in_turns([build_alone(bench, texts), search], bench.rounds, files)
        check_mums(alone(bench), "file" if texts[1:] else "record")
        count = files[1].read_bytes().count(b"\n")
        rows.append(row(f"{count:,} of {name}", "the build", [ours, build]))
    names = ("panel.fa", "humans.fa")
    turns = [
        [race(bench.build, "mums", bench.index(name))["mums"]["seconds"] for name in names]
        for _ in range(bench.rounds)
    ]
    alike = [list(seconds) for seconds in zip(*turns, strict=True)]
    rows.append(row("Those of panel, the call alone", "those of humans", alike))
    commands: list[list[Word]] = [[bench.build / "race", "mums", bench.index(one)] for one in names]
    rows.append(row("The same, with opening", "those of humans", in_turns(commands, bench.rounds)))
    two = klebsiella(bench, 2)
    mummer: list[Word] = ["mummer", "-mum", "-b", *two]
    times = in_turns([in_sequence(build_alone(bench, two), search), mummer], bench.rounds)
    rows.append(row("Two Klebsiella, with the build", "`mummer -mum -b`", times))
    return table(rows)


def windows(bench: Bench) -> str:
    chrx, counts, files = bench.text(fasta(bench, "chrx")), bench.cache / "jf", outputs(bench)
    track = bench.command("windows", alone(bench), "--length=36")
    jellyfish = in_sequence(
        ["jellyfish", "count", "-C", "-m36", "-s100M", "-t1", "-o", counts, chrx],
        ["jellyfish", "query", "-s", chrx, counts],
    )
    times = in_turns([in_sequence(build_alone(bench, [chrx]), track), jellyfish], bench.rounds)
    met: Counter[int] = Counter()
    for line in subprocess.check_output(track).splitlines():
        _, begin, end, count = line.split()
        met[int(count)] += int(end) - int(begin)
    histogram = subprocess.check_output(["jellyfish", "histo", "-h1000000", counts]).splitlines()
    counts.unlink()
    theirs = {count: count * each for count, each in (map(int, x.split()) for x in histogram)}
    if theirs != {count: total for count, total in met.items() if count != 0}:
        raise RuntimeError("the counts differ from those of jellyfish")
    rows = [HEADER, row("chrx, K = 36, with the build", "jellyfish", times)]
    along = bench.command("windows", bench.index("panel.fa"), "--length=31", "--of=#0")
    times = in_turns([[*along, "--in-all"], along], bench.rounds, files)
    rows.append(row("`--in-all` along one of panel, K = 31", "no condition", times))
    return table(rows)


def cover(bench: Bench) -> str:
    count, files = 200_000, outputs(bench)
    reads = saved(bench, reads_of(bench, "humans", count, 150, 0.01))
    words = (bench.index("humans.fa"), "-i", reads, "--min-length=31")
    whole, mems = bench.command("cover", *words), bench.command("mems", *words)
    rows = [HEADER, row("`cover`", "`mems`", in_turns([whole, mems], bench.rounds, files))]
    covered: list[set[int]] = [set() for _ in range(count)]
    for read, begin, end, _ in (map(int, x.split()) for x in files[1].read_bytes().splitlines()):
        covered[read].update(range(begin, end))
    if list(map(int, files[0].read_bytes().split()[2::3])) != list(map(len, covered)):
        raise RuntimeError("the coverage differs from that of the matches")
    times = in_turns([[*whole, "--by=sample", "--summary"], mems], bench.rounds)
    rows.append(row("`cover --by sample --summary`", "`mems`", times))
    return table(rows)
