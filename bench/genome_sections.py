"""Whole commands on genomes, on one thread. Each gives one table of docs/benchmarks.md."""

import filecmp
import random
import subprocess
from collections import Counter
from pathlib import Path
from statistics import median

from measure import Word, cost_of, in_turns, paired_ratio, table
from workspace import Bench

COMPLEMENTS = bytes.maketrans(b"ACGT", b"TGCA")


def fasta(bench: Bench, name: str) -> str:
    """The name of this text as FASTA."""
    if name == "chrx" and not (path := bench.corpus / "chrx.fa").exists():
        path.write_bytes(b">chrx\n%s\n" % bench.text(name).read_bytes())
    if name == "klebsiella" and not (path := bench.corpus / "klebsiella.fa").exists():
        records = b"".join(one.read_bytes() for one in klebsiella(bench)).split(b">")[1:]
        lines = (record.split(b"\n") for record in records)
        path.write_bytes(b"".join(b">%s\n%s\n" % (own[0], b"".join(own[1:])) for own in lines))
    return f"{name}.fa"


def klebsiella(bench: Bench, count: int = 4) -> list[Path]:
    return [bench.text(f"kp{number + 1}.fa") for number in range(count)]


def strains(bench: Bench) -> Path:
    """The index of those four files, with fast search."""
    index = bench.cache / "strains.sfx"
    build = bench.command("build", "--quiet", "--fast-search", *klebsiella(bench), "-o", index)
    subprocess.run(build, check=True)
    return index


def reads_of(bench: Bench, name: str, count: int, length: int, errors: float) -> list[bytes]:
    """Pieces of the records without N, from either strand, with this share of letters changed."""
    rng = random.Random(1)
    records = bench.text(fasta(bench, name)).read_bytes().split(b"\n")[1::2]
    reads: list[bytes] = []
    while len(reads) < count:
        record = rng.choice(records)
        if len(record) <= length + 2000:
            continue
        at = rng.randrange(1000, len(record) - length - 1000)
        read = bytearray(record[at : at + length])
        if b"N" in read:
            continue
        for place in (place for place in range(length) if errors and rng.random() < errors):
            read[place] = rng.choice(b"ACGT".replace(read[place : place + 1], b""))
        reads.append(bytes(read[::-1].translate(COMPLEMENTS) if rng.random() < 0.5 else read))
    return reads


def saved(bench: Bench, reads: list[bytes]) -> Path:
    path = bench.cache / "reads.fa"
    path.write_bytes(b"".join(b">%d\n%s\n" % pair for pair in enumerate(reads)))
    return path


def peer_index(bench: Bench, name: str, tool: str) -> Path:
    """It is kept between runs, since it takes minutes."""
    genome, prefix = bench.text(fasta(bench, name)), bench.cache / f"{name}.{tool}"
    commands: dict[str, list[Word]] = {
        "bwa": ["bwa", "index", "-p", prefix, genome],
        # A short difference cover gives the same index several times sooner on repetitive text.
        "bowtie": ["bowtie-build", "--threads=2", "--noauto", "--dcv=64", genome, prefix],
    }
    if not prefix.exists():
        subprocess.run(commands[tool], check=True, capture_output=True)
        prefix.touch()
    return prefix


def outputs(bench: Bench) -> list[Path]:
    return [bench.cache / "ours.out", bench.cache / "theirs.out"]


def cells(ours: list[float], theirs: list[float], count: float) -> list[str]:
    """Both times in µs for each of `count`, and their ratio."""
    times = (f"{median(seconds) * 1e6 / count:,.1f}" for seconds in (ours, theirs))
    return [*times, paired_ratio(theirs, ours)]


def matches_of_bwa(output: str) -> set[str]:
    found, name = set(), ""
    for kind, *fields in (line.split("\t") for line in output.splitlines()):
        name = fields[0] if kind == "SQ" else name
        if kind == "EM":
            found.add("\t".join([name, *fields[:3]]))
    return found


def check_against_bwa(files: list[Path]) -> None:
    found = set(files[0].read_text().splitlines())
    differing = len(found ^ matches_of_bwa(files[1].read_text()))
    # bwa puts random letters in place of N, and joins records, which adds a match now and then.
    if differing > len(found) // 1000:
        raise RuntimeError(f"{differing} matches differ from those of bwa")


def mems(bench: Bench) -> str:
    rows = [["Text", "Letters", "Peer", "µs a read", "Peer's", "Theirs / ours"]]
    files = outputs(bench)
    for name in bench.texts(["humans", "chrx"]):
        reads = saved(bench, reads_of(bench, name, 200_000, 150, 0.01))
        ours, slow = (
            bench.command("mems", bench.index(fasta(bench, name), flag), "-i", reads)
            for flag in ("--fast-search", "--no-fast-search")
        )
        bwa: list[Word] = ["bwa", "fastmap", "-l19", "-w0", peer_index(bench, name, "bwa"), reads]
        times = in_turns([ours, bwa], bench.rounds, files)
        check_against_bwa(files)
        rows.append([name, "150", "`bwa fastmap`", *cells(times[0], times[1], 200_000)])
        for count, length, errors in [(200_000, 150, 0.01), (2000, 15_000, 0.002)]:
            saved(bench, reads_of(bench, name, count, length, errors))
            times = in_turns([ours, slow], bench.rounds, files)
            if not filecmp.cmp(files[0], files[1], shallow=False):
                raise RuntimeError("the matches differ with the tables and without")
            rows.append([name, f"{length:,}", "ours, without fast search"])
            rows[-1] += cells(times[0], times[1], count)
    return table(rows)


def short_mems(bench: Bench) -> str:
    rows = [["`--min-length`", "µs a read", "bwa", "Theirs / ours", "MB beside the index"]]
    count, files, index = 1000, outputs(bench), bench.index("bacterium.fa")
    reads = saved(bench, reads_of(bench, "bacterium", count, 10_000, 0.05))
    for least in (1, 12):
        ours = bench.command("mems", index, "-i", reads, f"--min-length={least}")
        bwa: list[Word] = ["bwa", "fastmap", f"-l{least}", "-w0"]
        bwa += [peer_index(bench, "bacterium", "bwa"), reads]
        times = in_turns([ours, bwa], bench.rounds, files)
        check_against_bwa(files)
        beside = (cost_of(ours).peak_bytes - index.stat().st_size) / 1e6
        rows.append([str(least), *cells(times[0], times[1], count), f"{beside:.0f}"])
    return table(rows)


def extract(bench: Bench) -> str:
    genome = bench.text("humans.fa").read_bytes()
    commands = [
        bench.command("extract", bench.index("humans.fa", flag), *(f"#{k}" for k in range(64)))
        for flag in ("--fast-search", "--no-fast-search")
    ]
    for command in commands:
        cost_of(command, outputs(bench)[0])
        if outputs(bench)[0].read_bytes().split() != genome.split()[1::2]:
            raise RuntimeError("a record differs from its source")
    fast, slow = in_turns(commands, bench.rounds)
    header = ["Text", "ns a letter", "Without fast search", "Ratio"]
    return table([header, ["humans", *cells(fast, slow, len(genome) / 1000)]])


def tally(bench: Bench) -> str:
    count, index = 100_000, bench.index("panel.fa")
    kmers = reads_of(bench, "humans", count, 31, 0)
    # Of each k-mer, the strand that the text has.
    words = ("-i", saved(bench, kmers))
    counts = subprocess.check_output(bench.command("count", index, *words)).split()
    kmers = [
        k if c != b"0" else k[::-1].translate(COMPLEMENTS)
        for k, c in zip(kmers, counts, strict=True)
    ]
    commands = [
        bench.command("tally", index, *words, "--by=sample", "--summary"),
        bench.command("locate", index, *words),
    ]
    saved(bench, kmers[:2000])
    summary, hits = (subprocess.check_output(command).splitlines() for command in commands)
    holders = Counter(tuple(line.split(b"#")[0].split()) for line in hits)
    samples = Counter(pattern for pattern, _ in holders)
    totals = Counter(line.split()[0] for line in hits)
    if summary != [b"%s\t%d\t%d" % (k, totals[k], samples[k]) for k in samples]:
        raise RuntimeError("the summary differs from the hits of locate")
    saved(bench, kmers)
    ours, theirs = in_turns(commands, bench.rounds)
    header = ["Text", "µs a k-mer", "`locate`", "Ratio"]
    return table([header, ["panel", *cells(ours, theirs, count)]])


def mismatches(bench: Bench) -> str:
    files = outputs(bench)
    rows = [["Text", "Command", "µs a pattern", "bowtie", "Theirs / ours", "Hits"]]
    for name in bench.texts(["chrx", "klebsiella", "humans"]):
        job = "count" if name == "humans" else "locate"
        count = 40_000 if name == "klebsiella" else 4000
        reads = saved(bench, reads_of(bench, name, count, 23, 0))
        index = bench.index(fasta(bench, name), "--fast-search")
        ours = bench.command(job, index, "-i", reads, "--mismatches=3", "--strand=both")
        bowtie: list[Word] = ["bowtie", "-v3", "-a", "-f", "--suppress", "5,6,7,8"]
        bowtie += ["-x", peer_index(bench, name, "bowtie"), reads]
        times = in_turns([ours, bowtie], bench.rounds, files)
        lines = bench.text(fasta(bench, name)).read_text().splitlines() if job == "locate" else []
        letters = {
            head[1:].split()[0]: own for head, own in zip(lines[::2], lines[1::2], strict=True)
        }
        with files[0].open() as own, files[1].open() as other:
            if job == "count":
                hits = Counter(line.partition("\t")[0] for line in other)
                agree = list(map(int, own)) == [hits[str(k)] for k in range(count)]
            else:
                hits = Counter(f"{k} {at} {strand}" for k, strand, _, at in map(str.split, other))
                # bowtie gives no hit that covers an N, which we count as a mismatch.
                found = (
                    f"{k} {at} {strand}"
                    for k, record, at, strand, _ in map(str.split, own)
                    if "N" not in letters[record][int(at) : int(at) + 23]
                )
                agree = Counter(found) == hits
        if not agree:
            raise RuntimeError("the hits differ from those of bowtie")
        rows.append([name, f"`{job}`", *cells(times[0], times[1], count), f"{hits.total():,}"])
    return table(rows)


def read_filter(bench: Bench) -> str:
    count, rng, files = 1_000_000, random.Random(1), outputs(bench)
    reads = reads_of(bench, "humans", count // 2, 150, 0.01)
    reads += [rng.randbytes(150).translate(b"ACGT" * 64) for _ in range(count // 2)]
    rng.shuffle(reads)
    words = (bench.index("humans.fa"), "-i", saved(bench, reads), "--min-length=31")
    commands = [bench.command(job, *words) for job in ("filter", "mems")]
    ours, theirs = in_turns(commands, bench.rounds, files)
    matched = dict.fromkeys(int(line.split()[0]) for line in files[1].read_bytes().splitlines())
    if files[0].read_bytes() != b"".join(b">%d\n%s\n" % (k, reads[k]) for k in matched):
        raise RuntimeError("the reads differ from those that have a match")
    header = ["Text", "µs a read", "`mems`", "Ratio"]
    return table([header, ["humans", *cells(ours, theirs, count)]])
