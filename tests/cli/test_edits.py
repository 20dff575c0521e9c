"""Edits, fixed ends, PAF and amplicons."""

import random
import re
import subprocess
from collections import Counter
from pathlib import Path

import pytest
import sassy
from formats import rows
from generated import dna

COMPLEMENTS = bytes.maketrans(b"ACGT", b"TGCA")
GENE = dna(40, 1).decode()


def flipped(letters):
    return letters[::-1].translate(str.maketrans("ACGT", "TGCA"))


@pytest.fixture(params=["--tau=4", "--shard-size=50"])
def genes(cli, request):
    gapped = flipped(GENE[:20] + GENE[21:])
    Path("g.fa").write_text(f">a\nNN{GENE}\n>b\n{gapped}N{GENE[:-1]}N\n")
    Path("q.fa").write_text(f">gene\n{GENE}\n>empty\n")
    cli("build", "g.fa", "-o", "g", request.param)
    return "g"


def test_edits_in_each_command(cli, genes):
    words = (genes, "-i", "q.fa", "--strand=both", "--edits=2.5%")
    assert cli.numbers("count", *words) == [3, 0]
    assert cli.numbers("count", *words[:-1], "--edits=2%") == [1, 0]
    assert rows(cli("locate", *words)) == ["0 a 2 + 0 40", "0 b 0 - 1 39", "0 b 40 + 1 40"]
    assert rows(cli("locate", *words, "--names", "--limit=1")) == ["gene a 2 + 0 40"]
    assert rows(cli("locate", *words, "--out-format=bed"))[1] == "b 0 39 gene 1 -"
    assert rows(cli("tally", *words)) == ["gene a 1 0", "gene b 2 1"]
    assert rows(cli("tally", *words, "--summary")) == ["gene 3 2", "empty 0 0"]
    assert cli.numbers("count", *words, "--fixed-end=10") == [2, 0]
    assert cli.numbers("count", *words, "--fixed-start=30") == [2, 0]


def test_paf(cli, genes):
    def paf(*flags):
        return rows(cli("locate", genes, "-i", "q.fa", "--strand=both", "--out-format=paf", *flags))

    exact = "gene 40 0 40 + a 42 2 42 40 40 255 NM:i:0 cg:Z:40="
    changed = "gene 40 0 40 + b 80 40 80 39 40 255 NM:i:1 cg:Z:39=1X"
    assert paf() == [exact]
    assert paf("--mismatches=6") == [exact, changed]
    assert paf("--mismatches=6", "--fixed-end=1") == [exact]
    gapped = r"gene 40 0 40 - b 80 0 39 39 40 255 NM:i:1 cg:Z:\d+=1I\d+="
    assert re.fullmatch(gapped, paf("--edits=1")[1])


@pytest.mark.parametrize(
    ("flags", "cause"),
    [
        ("--edits=7", "at most 6 edits"),
        ("--edits=-1", "a whole number"),
        ("--edits=1.5", "a whole number"),
        ("--edits=%", "a whole number"),
        ("--edits=nan%", "below 100"),
        ("--edits=1 --mismatches=1", "does not go with --mismatches"),
        ("--fixed-start=3", "--fixed-start needs --mismatches or --edits"),
    ],
)
def test_bad_flags(cli, genes, flags, cause):
    assert cause in cli.error("count", genes, GENE, *flags.split(), status=2)


@pytest.mark.unsanitized
def test_a_pattern_that_matches_everywhere_takes_little_memory(cli):
    index = cli.index(b">a\n" + dna(4_000_000), "--fast-search", name="a.fa")
    _, bare = cli.measure("count", index, "A")
    words = ("locate", index, "ACGTACG", "N" * 300, "--iupac", "--edits=6", "--strand=both")
    result, peak = cli.measure(*words, "-o", "/dev/null", "--threads=2", timeout=120)
    assert result.returncode == 0
    assert peak - bare < 64_000_000


TABLES = [
    "one\t{0}\t{1}\n",
    "\ufeffname,forward,reverse\r\none,{0},{1}\r\n,,\r\n",
    "# primers\nRev;Forward Tm;ID;Forward\n{1};60;\"one\";5'-{0}-3'\n",
    "one  {0} {1}",
    "My primers\nfor 2026,,\n\nF,R,ID\n{0},{1},one\n",
]


@pytest.mark.parametrize("table", TABLES)
def test_amplicons(cli, genes, table):
    primers = (GENE[:9] + "N", flipped(GENE[-10:]).lower())
    Path("t").write_text(table.format(*primers))
    words = ("amplicons", genes, "-i", "t")
    assert rows(cli(*words)) == ["a 2 42 one 0 +", "b 0 39 one 0 -"]
    assert rows(cli(*words, "--mismatches=1"))[2:] == ["b 40 80 one 1 +"]
    fasta = cli("amplicons", genes, *primers, "--max-length=39", "--out-format=fasta")
    assert rows(fasta) == [">b:0-39(-) 0", GENE[:20] + GENE[21:]]


def test_bad_primers(cli, genes):
    def refusal(table):
        return cli.error("amplicons", genes, "-i", "-", stdin=table)

    assert "line 1: 'ACGTACGX' is not a primer" in refusal(b"a,ACGTACGX,ACGTACGT\n")
    assert "line 2: a row needs" in refusal(b"a,AC,GT\nb,AC\n")
    assert "one column of forward" in refusal(b"id,fwd 1,fwd 2,rev\na,AC,AC,GT\n")
    assert "no pair" in refusal(b"name,forward,reverse\n")
    assert "two primers" in cli.error("amplicons", genes, "ACGT", status=2)
    assert "'t.tsv' is not a primer" in cli.error("amplicons", genes, "AC", "t.tsv", status=2)


def edited(rng, letters, share):
    choices = [b"", b"A", b"C", b"G", b"T", b"AG", b"TC"]
    return b"".join(rng.choice(choices) if rng.random() < share else b"%c" % c for c in letters)


@pytest.mark.slow
@pytest.mark.parametrize("layout", ["sync", "walk"])
@pytest.mark.parametrize(("length", "edits"), [(12, 2), (23, 4), (150, 8), (600, 70)])
def test_hits_equal_sassys(cli, layout, length, edits):
    searcher = sassy.Searcher("dna", rc=True)
    rng, root = random.Random(1), dna(100_000) + b"A" * 200 + b"CA" * 200
    records = [edited(rng, root, 0.002 * number) for number in range(12)]
    records[3] = records[3][::-1].translate(COMPLEMENTS)
    fasta = b"".join(b">%d\n%s\n" % pair for pair in enumerate(records))
    index = cli.index(fasta, "--layout", layout, name="g.fa")
    starts = [0, len(root) - length, 99_995, *rng.sample(range(99_000), 30)]
    patterns = [edited(rng, root[at : at + length], edits / length / 2) for at in starts]
    theirs = Counter(
        (k, number, m.strand, m.text_end if m.strand == "+" else m.text_start, m.cost)
        for k, pattern in enumerate(patterns)
        for number, record in enumerate(records)
        for m in searcher.search(pattern, record, k=edits)
    )
    hits = cli("locate", index, *map(bytes.decode, patterns), f"--edits={edits}", "--strand=both")
    ours = Counter(
        (int(k), int(number), strand, int(at) + (int(size) if strand == "+" else 0), int(cost))
        for k, number, at, strand, cost, size in map(str.split, rows(hits))
    )
    assert ours == theirs


@pytest.mark.slow
@pytest.mark.parametrize("mismatches", [0, 2])
def test_amplicons_equal_seqkits(cli, mismatches):
    """seqkit gives one product of a record and a strand, so each has at most one here."""
    rng, root = random.Random(1), dna(3000)
    records = [edited(rng, root, 0.02) for _ in range(40)]
    records[::3] = [record[::-1].translate(COMPLEMENTS) for record in records[::3]]
    index = cli.index(b"".join(b">r%d\n%s\n" % pair for pair in enumerate(records)), name="g.fa")
    letters = root.decode()
    pairs = [
        (letters[at : at + 20], flipped(letters[2 * at + 80 :][:20])) for at in range(0, 1400, 99)
    ]
    Path("t").write_text("".join(f"p{k}\t{one}\t{other}\n" for k, (one, other) in enumerate(pairs)))
    command = ["seqkit", "amplicon", "--bed", "-p", "t", "-m", str(mismatches), "g.fa"]
    theirs = rows(subprocess.check_output(command, stderr=subprocess.DEVNULL))
    ours = rows(cli("amplicons", index, "-i", "t", f"--mismatches={mismatches}"))

    expected = []
    for record, begin, end, name, _, strand, _ in map(str.split, theirs):
        size = len(records[int(record[1:])])  # seqkit counts along the product's own strand.
        span = (begin, end) if strand == "+" else (str(size - int(end)), str(size - int(begin)))
        expected.append((record, *span, name, strand))
    assert len(ours) > 100
    assert sorted((*row[:4], row[5]) for row in map(str.split, ours)) == sorted(expected)
