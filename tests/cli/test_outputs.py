"""Arguments arrive as typed, and answers arrive where and how they were asked for."""

import io
import os
import random
import subprocess
from pathlib import Path

import numpy as np
import pytest


@pytest.fixture
def genome(cli):
    return cli.index(
        b">a\nACGTAC\nGGTTAA\n>b\nccgatt\n>1:2\nTG\n>2\nA\n>d\nC\n>d\nGAT\n", name="g.fa"
    )


@pytest.mark.parametrize("path", ["/dev/stdout", "/dev/fd/1", "/proc/self/fd/1", "link"])
def test_a_descriptor_is_added_to(cli, example, path):
    os.symlink("/dev/stdout", "link")
    Path("log").write_text("x\n")
    with open("log", "a") as log:
        subprocess.run([cli.path, "sa", example, "0", "-o", path], stdout=log, check=True)
    assert Path("log").read_text() == "x\n9\n"


def test_links_and_outputs_that_cannot_be_written(cli, example):
    os.symlink("later", "link")
    cli("sa", example, 0, "-o", "link")
    assert (Path("link").is_symlink(), Path("later").read_text()) == (True, "9\n")
    with open("later") as file:
        assert "reading only" in cli.error("sa", example, 0, "-o", "/dev/stdin", stdin=file)


def test_arguments_arrive_as_typed(cli):
    words = ["[CLS]", "[a,b]", "[]", "++", "[[x]]", "%%", "{}", "count", "\1", "a=b", "'a'"]
    text = "a [CLS] CLS [a,b] ++ \1 -- --x {}"
    Path("[t,u]").write_text(text)
    cli("build", "[t,u]", "--output=[x]")
    assert cli.numbers("count", "[x]", *words) == [text.count(word) for word in words]
    assert cli.numbers("count", "[x]", "--", "--", "--x", "[CLS]") == [2, 1, 1]
    assert cli("extract", "[x]", "[t,u]") == text.encode() + b"\n"
    tokens = cli.index(np.array([300, 7, 7], "<u2").tobytes(), "--format", "u16")
    assert cli.numbers("count", tokens, "[300, 7]") == [1]


def test_patterns_on_text(cli):
    index = cli.index(b">>> import alice ACGTACGTAA")
    assert cli.numbers("count", index, stdin=b">>> import\nalice\nbob\n") == [1, 1, 0]
    reads = b">r1\nACGT\nAC\n>r2\nGTA\n"
    result = cli.run("count", index, "--names", stdin=reads)
    assert (result.stdout, b"is read as fasta" in result.stderr) == (b"r1\t1\nr2\t2\n", True)
    assert cli.numbers("count", index, "--pattern-format=lines", stdin=reads) == [0, 2, 2, 0, 2]


def test_an_empty_read_matches_nothing(cli, genome):
    for reads in (b"@e\n\n+\n\n@r\nACG\n+\nIII\n", b">e\n>r\nACG\n"):
        assert cli("count", genome, "T", "--names", "-i", "-", stdin=reads) == b"0\t7\ne\t0\nr\t2\n"
        assert cli("locate", genome, stdin=reads) == b"1\ta\t0\n1\ta\t4\n"
    for flags in (["--mismatches=1"], ["--mismatches=3", "--strand=both", "--iupac"]):
        assert cli("count", genome, *flags, stdin=b">e\n") == b"0\n"
        assert cli("locate", genome, *flags, stdin=b">e\n") == b""
        assert cli("tally", genome, *flags, stdin=b">e\n") == b""


def test_npy_queries_and_answers(cli, example):
    np.save("q.npy", np.array([[0, 1], [9, 2]], ">i4"))
    for flags in ([], ["--in-format", "u32"]):
        assert cli.numbers("sa", example, "-i", "q.npy", *flags) == [9, 5, 1, 3]
    words = ("sa", example, "--out-format", "npy")
    assert np.load(io.BytesIO(cli(*words, "-i", "q.npy"))).tolist() == [[9, 5], [1, 3]]
    assert np.load(io.BytesIO(cli(*words, stdin=b"0 1 2"))).tolist() == [9, 5, 3]
    cli(*words, 9, "-i", "-", "-o", "a.npy", stdin=b"0")
    assert np.load("a.npy").tolist() == [1, 9]
    np.save("q.npy", [0, -1])
    assert "query 1: rank -1 is out" in cli.error("sa", example, "-i", "q.npy")


def test_regions(cli, genome):
    regions = {
        "1:2": "TG",
        "a:2-4": "CGT",
        "a:1,0": "TAA",
        "a:-2": "AC",
        "a:2:4": "GT",
        "#5": "GAT",
        "{1:2}:2-2": "G",
        "#1:1-2": "CC",
    }
    assert cli("extract", genome, *regions).decode().split() == list(regions.values())
    result = cli.run("extract", genome, "2:5")
    assert (result.stdout, b"a part of record 2" in result.stderr) == (b"GTA\n", True)
    assert b"-i - reads regions" in cli.run("extract", genome, stdin=b"a\n").stderr
    for bad in ("a:0-3", "a:3-2", "a:1-13", "#6"):
        assert "out of range" in cli.error("extract", genome, bad)


def test_files_of_regions(cli, genome):
    lines = b"#chrom\r\ntrack x\r\na\t0\t3\r\n\r\nb:1-2\r\nz\r\na\t0\t3\tp\t0\t-\r\nb 4 6"
    assert "line 6: there is no record named 'z'" in cli.error(
        "extract", genome, "-i", "-", stdin=lines
    )
    result = cli.run("extract", genome, "-i", "-", "--keep-going", stdin=lines)
    assert (result.returncode, result.stdout) == (1, b"ACG\nCC\n\nCGT\nTT\n")
    assert (
        cli("extract", genome, "b", "-i", "-", "--out-format=fasta", stdin=b"a\t1\t3")
        == b">b\nCCGATT\n>a:1-3\nCG\n"
    )


def test_bed_leads_back_to_the_patterns(cli, genome):
    bed = cli("locate", genome, "--out-format", "bed", stdin=b">p\nGAT\n>q\nTG\n")
    assert bed == b"b\t2\t5\tp\t0\t+\nd#5\t0\t3\tp\t0\t+\n1:2\t0\t2\tq\t0\t+\n"
    assert cli("extract", genome, "-i", "-", stdin=bed) == b"GAT\nGAT\nTG\n"


@pytest.mark.slow
def test_against_samtools_seqkit_and_bedtools(cli):
    def tool(*words):
        return subprocess.run(words, check=True, capture_output=True).stdout

    rng = random.Random(1)
    sizes = {"chr1": 2_100_000, "HLA:01": 777, "2": 60}
    Path("g.fa").write_text(
        "".join(
            f">{name} x\n{''.join(rng.choices('ACGTNRY', [9, 9, 9, 9, 1, 1, 1], k=size))}\n"
            for name, size in sizes.items()
        )
    )
    cli("build", "g.fa", "-o", "x")
    assert cli("records", "x") == tool("seqkit", "fx2tab", "-nil", "g.fa")
    spans = [(name, *sorted(rng.sample(range(sizes[name] + 1), 2))) for name in [*sizes] * 9]
    Path("r").write_text("".join(f"{name}:{a + 1}-{b}\n" for name, a, b in spans) + "chr1\n")
    assert cli("extract", "x", "-i", "r", "--out-format=fasta") == tool(
        "samtools", "faidx", "g.fa", "-r", "r"
    )
    Path("b").write_text("".join(f"{n}\t{a}\t{b}\tx\t0\t{rng.choice('+-')}\n" for n, a, b in spans))
    expected = tool("bedtools", "getfasta", "-s", "-tab", "-fi", "g.fa", "-bed", "b").split()[1::2]
    assert cli("extract", "x", "-i", "b").split() == expected
    Path("p.fa").write_text(">p\nGATTACA\n>q\nACGTACGT\n")
    expected = tool("seqkit", "locate", "-P", "--bed", "-f", "p.fa", "g.fa").splitlines()
    assert sorted(cli("locate", "x", "-i", "p.fa", "--out-format=bed").splitlines()) == sorted(
        expected
    )


@pytest.mark.parametrize("region", ["a:-5:10", "a:0:-1", "a:x:3", "a:1.5:3", "-5:10"])
def test_a_bad_range_is_not_taken_for_a_missing_record(cli, genome, region):
    assert f"the range in '{region}' must be" in cli.error("extract", genome, "--", region)


@pytest.mark.parametrize(
    "words", ["filter --min-length=1 -i q", "filter --min-length=1", "count -i q", "sa -i q"]
)
def test_standard_output_may_not_be_an_input(cli, example, words):
    Path("q").write_bytes(b"1\n")
    command, *flags = words.split()
    with open("q") as source, open("q", "a") as same:
        result = subprocess.run(
            [cli.path, command, example, *flags], stdin=source, stdout=same, stderr=subprocess.PIPE
        )
    assert result.returncode == 1 and b"standard output: the answers would" in result.stderr
    assert Path("q").read_bytes() == b"1\n"
