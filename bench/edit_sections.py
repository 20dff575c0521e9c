"""Searches with edits, on one thread. Each gives one table of docs/benchmarks.md."""

import subprocess
import time
from collections import defaultdict
from statistics import median

import sassy
from genome_sections import cells, fasta, klebsiella, outputs, reads_of, saved, strains
from measure import Word, cost_of, in_turns, paired_ratio, table
from workspace import Bench


def guides(bench: Bench) -> str:
    """sassy takes the same time for any guide, so it gets only the first few."""
    count, few, file = 1000, 40, outputs(bench)[0]
    text, patterns = bench.text("chrx").read_bytes(), reads_of(bench, "chrx", count, 23, 0)
    # sassy's fastest alphabet takes N for a base, so the runs of N are cut out for it.
    parts = [part for part in text.split(b"N") if part]
    searcher = sassy.Searcher("dna", rc=True)
    words = (bench.index(fasta(bench, "chrx"), "--fast-search"), "-i", saved(bench, patterns))
    rows = [["Edits", "µs a guide", "sassy", "Theirs / ours", "Hits"]]
    for edits in (3, 4):
        command = bench.command("locate", *words, "--strand=both", f"--edits={edits}")
        ours, theirs = [], []
        for _ in range(bench.rounds):
            ours.append(cost_of(command, file).seconds)
            start = time.perf_counter()
            found = [[searcher.search(p, part, k=edits) for part in parts] for p in patterns[:few]]
            theirs.append((time.perf_counter() - start) * count / few)
        hits = [line.split() for line in file.read_bytes().splitlines()]
        costs = [
            (int(k), int(cost))
            for k, _, at, _, cost, size in hits
            if int(k) < few and b"N" not in text[int(at) : int(at) + int(size)]
        ]
        expected = [(k, m.cost) for k, own in enumerate(found) for part in own for m in part]
        if sorted(costs) != sorted(expected):
            raise RuntimeError("the hits differ from those of sassy")
        rows.append([str(edits), *cells(ours, theirs, count), f"{len(hits):,}"])
    return table(rows)


def guide_copies(bench: Bench) -> str:
    count, files = 4000, outputs(bench)
    words = ("-i", saved(bench, reads_of(bench, "humans", count, 23, 0)), "--strand=both")
    commands = [
        bench.command("count", bench.index(name), *words, "--edits=3")
        for name in ("panel.fa", "humans.fa")
    ]
    times = in_turns(commands, bench.rounds, files)
    counts = [list(map(int, file.read_bytes().split())) for file in files]
    if not all(more >= fewer >= 1 for more, fewer in zip(*counts, strict=True)):
        raise RuntimeError("panel has fewer hits than humans, which is a part of it")
    row = [f"{median(seconds) * 1e6 / count:,.0f}" for seconds in times]
    row += [paired_ratio(times[0], times[1], 2), *(f"{sum(own):,}" for own in counts)]
    header = ["µs a guide, panel", "humans", "Ratio", "Hits, panel", "humans"]
    return table([header, row])


def genes(bench: Bench) -> str:
    card, files, database = bench.text("card.fa"), outputs(bench), bench.cache / "klebsiella"
    genomes = b"".join(path.read_bytes() for path in klebsiella(bench))
    make: list[Word] = ["makeblastdb", "-dbtype", "nucl", "-title", "kp", "-out", database]
    subprocess.run(make, input=genomes, check=True, capture_output=True)
    words = (strains(bench), "-i", card, "--strand=both", "--edits=5%")
    columns = "6 qseqid sseqid sstart send length nident qlen qstart qend"
    blastn: list[Word] = ["blastn", "-db", database, "-query", card, "-outfmt", columns]
    ours = bench.command("tally", *words, "--by=file")
    times = in_turns([ours, blastn], bench.rounds, files)
    hits = defaultdict(list)
    bed = subprocess.check_output(bench.command("locate", *words, "--out-format=bed"), text=True)
    for record, begin, end, gene, _, _ in map(str.split, bed.splitlines()):
        hits[gene, record].append((int(begin) + int(end)) // 2)
    whole = missed = 0
    for gene, record, *numbers in map(str.split, files[1].read_text().splitlines()):
        one, other, length, same, size, first, last = map(int, numbers)
        if (first, last) == (1, size) and length - same <= size * 5 // 100:
            whole += 1
            missed += all(abs(at - (one + other) // 2) > size // 10 for at in hits[gene, record])
    row = [f"{median(seconds):.2f}" for seconds in times]
    row += [paired_ratio(times[1], times[0]), f"{whole:,}", str(missed), f"{bed.count(chr(10)):,}"]
    header = ["Seconds", "blastn", "Theirs / ours", "Its whole hits", "We lack", "Our hits"]
    return table([header, row])
