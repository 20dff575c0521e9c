import random
import subprocess
from pathlib import Path

import pytest
from formats import rows


@pytest.fixture(params=["--tau=2", "--stride=3"])
def genome(cli, request):
    return cli.index(b">a\nGAUUACAGAUUC\n>b\nUGUAAN\n", request.param, name="g.fa")


def test_both_strands(cli, genome):
    assert cli.numbers("count", genome, "ttaca", "AT", "--strand=both") == [2, 4]
    assert rows(cli("locate", genome, "TTACA", "--strand=both")) == ["0 a 2 +", "0 b 0 -"]
    bed = cli("locate", genome, "UUACA", "--strand=both", "--out-format=bed")
    assert cli("extract", genome, "-i", "-", stdin=bed) == b"UUACA\n" * 2
    protein = cli.index(b">p\nMKLVEFQ\n", name="p.fa")
    assert "not of nucleotides" in cli.error("count", protein, "M", "--strand=both")


def test_mems(cli, genome):
    words = ("mems", genome, "--min-length", 4)
    found = cli(*words, "--positions", 2, stdin=b">r\nTTACANGATTC\n")
    assert rows(found) == ["r 0 5 2 a:+:2 b:-:0", "r 6 11 1 a:+:7"]
    assert rows(cli(*words, "UGUAAN", "--strand=forward")) == ["0 0 5 1"]


def test_likely_mistakes_are_named(cli, genome):
    Path("reads.fa").write_text(">r\nACGT\n")
    assert b"-i reads the patterns" in cli.run("count", genome, "reads.fa").stderr
    assert cli.run("count", genome, "ACGT").stderr == b""
    assert "there is no command 'search'" in cli.error("search", genome, "A", status=2)
    Path("big.fa").write_text(">a\n" + "ACGGT" * 100)
    Path("big.fa.fai").write_text("a\t500\t3\t500\t501\n")
    assert b"one strand" in cli.run("build", "big.fa", "big.fa.fai", "-o", "mixed").stderr
    assert b"one strand is searched" in cli.run("mems", "mixed", "ACGGT").stderr
    assert cli.run("mems", "mixed", "ACGGT", "--strand=both").stderr == b""


def test_next(cli, genome):
    assert rows(cli("next", genome, "UU", "N", "A", "--top", 2)) == [
        "0 65 1",
        "0 67 1",
        "2 85 2",
        "2 65 1",
    ]
    assert rows(cli("next", genome, "UUC", "--backoff")) == ["0 65 1 1"]


def test_a_backend_runs_the_query_or_refuses(cli):
    walk = cli.index(b"abbabaabba", "--stride=2")
    assert rows(cli("locate", walk, "abb", "--backend=thrust")) == ["0 text.txt 0", "0 text.txt 6"]
    for command in ("mems", "next", "extract"):
        assert f"cannot run {command}" in cli.error(command, walk, "0:1", "--backend=thrust")
    assert cli.numbers("count", cli.index(b"aba", "--tau=2"), "a", "--backend=thrust") == [2]
    bare = cli.index(b"ab", "--tau=2", "--no-fast-search")
    assert "cannot run" in cli.error("count", bare, "a", "--backend=thrust")


@pytest.mark.slow
@pytest.mark.parametrize("layout", ["sync", "walk"])
def test_mems_equal_those_of_bwa(cli, layout):
    rng = random.Random(1)

    def changed(letters):
        letters = "".join(rng.choice("ACGT") if rng.random() < 0.02 else c for c in letters)
        return rng.choice([letters, letters[::-1].translate(str.maketrans("ACGT", "TGCA"))])

    def fresh(size):
        return "".join(rng.choices("ACGT", k=size))

    core = fresh(50_000)
    text = "".join(changed(core) for _ in range(6))
    starts = rng.sample(range(len(text) - 200), 3000)
    Path("r.fa").write_text("".join(f">r{at}\n{changed(text[at : at + 200])}\n" for at in starts))
    index = cli.index(
        f">g\n{fresh(500)}{text}{fresh(500)}\n".encode(), "--layout", layout, name="g.fa"
    )
    subprocess.run(["bwa", "index", "g.fa"], check=True, capture_output=True)
    expected = []
    for line in rows(subprocess.check_output("bwa fastmap -l 12 -w 0 g.fa r.fa".split())):
        kind, *fields = line.split(" ")
        if kind == "SQ":
            name = fields[0]
        elif kind == "EM":
            expected.append(" ".join([name, *fields[:3]]))
    assert rows(cli("mems", index, "-i", "r.fa", "--min-length", 12)) == expected


def test_lcp_and_repeats(cli):
    index = cli.index(b">a\nACGTAC\n>b\nTTACG\n", "--lcp", name="g.fa")
    assert cli.numbers("lcp", index, "--range", ":") == [0, 0, 2, 3, 0, 1, 2, 0, 1, 0, 3, 1]
    assert rows(cli("repeats", index, "--min-length", 3)) == ["a 0 6", "b 1 5"]
    assert rows(cli("repeats", index, "--min-length", 3, "--keep-first")) == ["b 1 5"]
    cli("verify", index, "g.fa")
    assert "--lcp" in cli.error("repeats", cli.index(b"aa"), "--min-length", 1)
