"""Chromosome 20 from 1 Mb on, with the phased variants of the 1000 Genomes Project.

Usage: haplotypes.py REFERENCE.fa.gz PANEL.vcf.gz COUNT LENGTH > haplotypes.fa

The first 600 are those of real people. Later ones are simulated from them: stretches of about
200 kb of each, with a new substitution in every 100 kb. LENGTH is at most 3,000,000.
"""

import bisect
import gzip
import random
import sys
from collections.abc import Iterator
from pathlib import Path

START = 1_000_000

# The begin and end in the reference of what a variant replaces, and its letters.
Edit = tuple[int, int, bytes]


class Panel:
    def __init__(self, reference: Path, variants: Path, length: int) -> None:
        with gzip.open(reference) as fasta:
            lines = fasta.read(2 * (START + length)).split(b"\n")[1:]
        self.reference = b"".join(lines).upper()[START : START + length]
        self.names: list[bytes] = []
        self.real: list[list[Edit]] = []
        with gzip.open(variants) as vcf:
            for row in (line.split() for line in vcf if not line.startswith(b"##")):
                if row[0] == b"#CHROM":
                    self.names = [b"%s#%d#chr20" % (name, k) for name in row[9:] for k in (1, 2)]
                    self.real = [[] for _ in self.names]
                    continue
                begin = int(row[1]) - 1 - START
                edit = (begin, begin + len(row[3]), row[4])
                if edit[1] > length or not row[4].isalpha():
                    continue
                for edits, allele in zip(self.real, b"|".join(row[9:]).split(b"|"), strict=True):
                    if allele == b"1":
                        edits.append(edit)

    def recombined(self, rng: random.Random) -> list[Edit]:
        length = len(self.reference)
        edits: list[Edit] = []
        begin = 0
        while begin < length:
            end = begin + 1 + int(rng.expovariate(1 / 200_000))
            parent = rng.choice(self.real)
            edits += parent[bisect.bisect(parent, (begin,)) : bisect.bisect(parent, (end,))]
            begin = end
        places = rng.sample(range(length), length // 100_000)
        return sorted(edits + [(at, at + 1, rng.choice((b"A", b"C", b"G", b"T"))) for at in places])

    def haplotypes(self, count: int) -> Iterator[tuple[bytes, list[Edit]]]:
        """Each one's name, and its edits in order."""
        rng = random.Random(1)
        for k in range(count):
            if k < len(self.real):
                yield self.names[k], self.real[k]
            else:
                yield b"simulated%d#%d#chr20" % (k // 2, k % 2 + 1), self.recombined(rng)

    def letters(self, edits: list[Edit]) -> bytes:
        parts: list[bytes] = []
        done = 0
        for begin, end, letters in edits:
            if begin >= done:  # Of two edits that overlap, the first wins.
                parts += (self.reference[done:begin], letters)
                done = end
        return b"".join([*parts, self.reference[done:]])


def main() -> None:
    reference, variants, count, length = sys.argv[1:]
    panel = Panel(Path(reference), Path(variants), int(length))
    for name, edits in panel.haplotypes(int(count)):
        sys.stdout.buffer.writelines([b">%s\n" % name, panel.letters(edits), b"\n"])


if __name__ == "__main__":
    main()
