"""tally, mismatches and filter."""

import gzip
import random
import subprocess
from collections import Counter
from pathlib import Path

import pytest
from formats import rows
from generated import dna

COMPLEMENTS = bytes.maketrans(b"ACGT", b"TGCA")


@pytest.fixture(params=["--tau=2", "--stride=3"])
def people(cli, request):
    Path("a.fa").write_text(
        ">S1#1#chr1\nGATTACAGATTACA\n>S1#2#chr1\nGACTACA\n>S2#1#chr1\nTGTAATC\n"
    )
    Path("b.fa").write_text(">S1#1#chr2\nCGATTACAN\n>ref\nGATTACA\n")
    cli("build", "a.fa", "b.fa", "-o", "p.sfx", request.param)
    return "p.sfx"


def test_tally_by_each_kind_of_holder(cli, people):
    def tally(*flags):
        return rows(cli("tally", people, "GATTACA", "CCC", "TGTA", *flags))

    assert tally() == ["0 S1#1#chr1 2", "0 S1#1#chr2 1", "0 ref 1", "2 S2#1#chr1 1"]
    assert tally("--by=file") == ["0 a.fa 2", "0 b.fa 2", "2 a.fa 1"]
    assert tally("--by=haplotype") == ["0 S1#1 3", "0 ref 1", "2 S2#1 1"]
    assert tally("--by=sample", "--summary", "--strand=both") == ["0 5 3", "1 0 0", "2 6 3"]
    matrix = tally("--by=sample", "--out-format=matrix")
    assert matrix == ["pattern S1 S2 ref", "0 3 0 1", "1 0 0 0", "2 0 1 0"]
    assert "choose one" in cli.error(
        "tally", people, "A", "--summary", "--out-format=matrix", status=2
    )


def test_tally_tells_shared_names_apart_and_leaves_out_the_prefix(cli, root):
    for name in "xy":
        Path(f"{name}.fa").write_text(">S#1#c\nACGT\n")
    cli("build", "x.fa", "y.fa", "-o", "plain")
    assert rows(cli("tally", "plain", "CG")) == ["0 S#1#c#0 1", "0 S#1#c#1 1"]
    cli("build", "x.fa", "y.fa", "-o", "named", "--name-by-file")
    assert rows(cli("tally", "named", "CG", "--by=sample")) == ["0 S 2"]
    old = root / "tests/saved/v2_sync.sfx"
    assert "format version 2" in cli.error("tally", old, "A", "--by=file")


def test_mismatches_and_iupac(cli, people):
    assert cli.numbers("count", people, "GAYTACA", "--iupac") == [5]
    assert cli.numbers("count", people, "ACAN", "ACAG", "--mismatches=0") == [0, 1]
    assert cli.numbers("count", people, "TACAN", "--iupac") == [1]
    hits = cli("locate", people, "GACTACA", "--mismatches=1", "--strand=both")
    assert rows(hits)[2:4] == ["0 S1#2#chr1 0 + 0", "0 S2#1#chr1 0 - 1"]
    bed = cli("locate", people, "CGACTACA", "--mismatches=1", "--out-format=bed")
    assert rows(bed) == ["S1#1#chr2 0 8 0 1 +"]
    assert rows(cli("locate", people, "CGAYT", "--iupac")) == ["0 S1#1#chr2 0"]
    assert "from 0 to 6" in cli.error("count", people, "A", "--mismatches=7", status=2)


@pytest.mark.parametrize("command", ["count", "locate", "tally"])
def test_a_degenerate_pattern_without_iupac_gets_a_note(cli, people, command):
    assert cli.run(command, people, "GAYTACA", "GAYTACA").stderr.count(b"--iupac") == 1
    assert cli.run(command, people, "GAYTACA", "--iupac").stderr == b""


def test_a_pattern_of_all_n_takes_no_exponential_time(cli):
    index = cli.index(b">a\n" + dna(100_000), name="a.fa")
    words = ("N" * 200, "A", "--iupac", "--mismatches=3")
    assert cli.numbers("count", index, *words, timeout=60) == [99_801, 100_000]


@pytest.mark.slow
@pytest.mark.parametrize("layout", ["sync", "walk"])
def test_hits_equal_those_of_bowtie_and_seqkit(cli, layout):
    rng, first = random.Random(1), dna(20_000)
    records = [
        bytes(rng.choice(b"ACGT") if rng.random() < 0.03 else c for c in first) for _ in range(8)
    ]
    index = cli.index(
        b"".join(b">r%d\n%s\n" % pair for pair in enumerate(records)),
        "--layout",
        layout,
        name="g.fa",
    )
    guides = [first[at : at + 12 + at % 12] for at in rng.sample(range(19_000), 200)]
    Path("q.fa").write_bytes(b"".join(b">%d\n%s\n" % pair for pair in enumerate(guides)))
    subprocess.run(["bowtie-build", "-q", "g.fa", "g"], check=True)
    for most in range(4):
        printed = subprocess.check_output(
            ["bowtie", f"-v{most}", "-a", "-f", "-x", "g", "q.fa"], text=True
        )
        theirs = [line.split("\t") for line in printed.splitlines()]
        ours = cli("locate", index, "-i", "q.fa", "--strand=both", f"--mismatches={most}")
        expected = (f"{row[0]} {row[2]} {row[3]} {row[1]} {row[7].count(':')}" for row in theirs)
        assert Counter(rows(ours)) == Counter(expected)
    primers = [
        bytes(rng.choice(b"RYKMSWBDHVN") if rng.random() < 0.1 else c for c in g) for g in guides
    ]
    Path("q.fa").write_bytes(b"".join(b">%d\n%s\n" % pair for pair in enumerate(primers)))
    theirs = subprocess.check_output(["seqkit", "locate", "-d", "--bed", "-f", "q.fa", "g.fa"])
    ours = cli("locate", index, "-i", "q.fa", "--strand=both", "--iupac", "--out-format=bed")
    assert Counter(rows(ours)) == Counter(rows(theirs))


def fastq(reads, end=b"\n"):
    return [
        end.join([b"@r%d x" % k, read, b"+", b"@" * len(read), b""]) for k, read in enumerate(reads)
    ]


def mixed_reads(genome, count, seed):
    """The reads, and whether each is from the genome."""
    rng = random.Random(seed)
    inside = [rng.random() < 0.3 for _ in range(count)]
    starts = (rng.randrange(len(genome) - 60) for _ in inside)
    reads = [
        genome[at : at + 60] if own else dna(60, seed + at + 2)
        for at, own in zip(starts, inside, strict=True)
    ]
    return [
        read[::-1].translate(COMPLEMENTS) if rng.random() < 0.5 else read for read in reads
    ], inside


def chosen(records, keeps):
    return b"".join(record for record, keep in zip(records, keeps, strict=True) if keep)


@pytest.fixture
def host(cli):
    return cli.index(b">h\n" + dna(5000), name="h.fa"), dna(5000)


@pytest.mark.parametrize("end", [b"\n", b"\r\n"])
def test_filter_splits_reads_byte_for_byte(cli, host, end):
    reads, inside = mixed_reads(host[1], 300, 1)
    records, inside = fastq([*reads, b""], end), [*inside, False]
    Path("r.fq.gz").write_bytes(gzip.compress(b"".join(records)))
    words = ("filter", host[0], "-i", "r.fq.gz", "--min-length=31")
    assert cli(*words) == chosen(records, inside)
    cli(*words, "--invert", "-o", "rest.fq.gz")
    assert gzip.decompress(Path("rest.fq.gz").read_bytes()) == chosen(
        records, [not own for own in inside]
    )
    cli(*words[:-1], "--min-length=61", "-o", "none.fq.zst")
    assert subprocess.check_output(["zstd", "-dc", "none.fq.zst"]) == b""
    assert "would replace" in cli.error(*words, "-o", "r.fq.gz")


def test_filter_keeps_pairs_in_step_across_batches(cli, host):
    sides = [mixed_reads(host[1], 90_000, seed) for seed in (1, 2)]
    records = [fastq(sides[0][0]), fastq([read[:45] for read in sides[1][0]])]
    for name, own in zip(("1.fq", "2.fq"), records, strict=True):
        Path(name).write_bytes(b"".join(own))
    words = ("filter", host[0], "--paired", "--min-length=31", "-o", "a", "-o", "b")
    cli(*words, "-i", "1.fq", "-i", "2.fq")
    either = [one or other for one, other in zip(sides[0][1], sides[1][1], strict=True)]
    assert [Path(name).read_bytes() for name in "ab"] == [chosen(own, either) for own in records]
    Path("a").unlink()
    Path("short.fq").write_bytes(b"".join(records[1][:5]))
    for pair in (("1.fq", "short.fq"), ("short.fq", "1.fq")):
        assert "short.fq ends after 5 records" in cli.error(*words, "-i", pair[0], "-i", pair[1])
    assert not Path("a").exists()
    assert "two inputs" in cli.error(*words, "-i", "1.fq", status=2)


def test_filter_takes_json_lines_and_lines(cli):
    index = cli.index(b'{"text": "what is the capital"}\n', name="c.jsonl")
    lines = [b'{"id": 1,  "text": "so wh\\u0061t is it"}\n', b'{"text": "no", "x": "what is the"}']
    Path("t.jsonl").write_bytes(b"".join(lines))
    words = ("filter", index, "--min-length=7")
    assert cli(*words, "-i", "t.jsonl") == lines[0]
    assert cli(*words, "-i", "t.jsonl", "-i", "t.jsonl", "--invert") == lines[1] + b"\n" + lines[1]
    assert cli(*words, "--invert", stdin=b"a\n\nthe capital\nb") == b"a\n\nb"


@pytest.mark.unsanitized
def test_locate_holds_few_of_a_patterns_hits(cli):
    index = cli.index(dna(1000) * 60_000)
    _, bare = cli.measure("count", index, "A")
    result, peak = cli.measure("locate", index, "A", "-o", "/dev/null")
    assert result.returncode == 0
    assert peak - bare < 64_000_000
