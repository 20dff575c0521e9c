"""cover, windows and mums, and what users would otherwise run."""

import random
import subprocess
from collections import Counter
from pathlib import Path
from xml.etree import ElementTree

import pytest
from formats import rows
from generated import dna

COMPLEMENTS = bytes.maketrans(b"ACGT", b"TGCA")
CORE, OWN, OTHER = (dna(40, seed).decode() for seed in (1, 2, 3))


def flipped(letters):
    return letters[::-1].translate(str.maketrans("ACGT", "TGCA"))


@pytest.fixture(params=["--tau=4", "--shard-size=50"])
def strains(cli, request):
    Path("a.fa").write_text(f">a1\n{CORE}N{OWN}\n")
    Path("b,c.fa").write_text(f">b1\n{OTHER}\n>b2\nNN{flipped(CORE)}\n")
    Path("r.fa").write_text(f">own\n{OWN}\n>both\n{CORE[:30]}NNNNNNNNNN\n>none\nACAC\n>empty\n")
    cli("build", "a.fa", "b,c.fa", "-o", "s", request.param)
    return "s"


def test_cover(cli, strains):
    def cover(*flags):
        return rows(cli("cover", strains, "-i", "r.fa", "--min-length=20", *flags))

    assert cover() == ["own 40 40", "both 40 30", "none 4 0", "empty 0 0"]
    assert cover("--min-share=0.75") == cover()[:2]
    assert cover("--min-share=0.76") == cover()[:1]
    assert cover("--max-count=1")[1] == "both 40 0"
    assert cover("--by=record") == ["own 40 a1 40", "both 40 a1 30", "both 40 b2 30"]
    assert cover("--by=record", "--strand=forward") == cover("--by=record")[:2]
    assert cover("--by=file", "--summary") == ["a.fa 1 1", "b,c.fa 0 1"]
    assert cover("--spans") == ["own 0 40", "both 0 30"]
    assert cover("--spans", "--invert") == ["both 30 40", "none 0 4"]
    words = ("cover", strains, "--min-length=20")
    assert rows(cli(*words, "-i", "-", "--by=file", "--summary")) == ["a.fa 0 0", "b,c.fa 0 0"]
    assert rows(cli(*words, CORE + OWN, "--by=file", "--best")) == ["0 80 a.fa 80"]
    for flags in ("--best", "--summary", "--invert", "--spans --by=file", "--min-share=50"):
        assert flags[2:6] in cli.error(*words, "A", *flags.split(), status=2)


def test_filter_takes_a_share(cli, strains):
    words = ("filter", strains, "-i", "r.fa", "--min-length=20")
    assert cli(*words, "--min-share=0.9").split()[::2] == [b">own"]
    assert cli(*words, "--min-share=0.5").split()[::2] == [b">own", b">both"]


def test_windows(cli, strains):
    def windows(*flags):
        return rows(cli("windows", strains, "--length=20", *flags))

    assert windows("--of=a1") == ["a1 0 21 2", "a1 21 41 0", "a1 41 62 1"]
    assert windows(CORE, "--holders", "--by=sample") == ["0 0 21 2"]
    assert windows("--unique") == ["a1 41 81", "b1 0 40"]
    assert windows("--by=file", "--in-all") == ["a1 0 40", "b2 2 42"]
    assert windows("--in=a1,b2") == windows("--in=a1", "--in=b2") == windows("--only-in=b2,a1")
    assert windows("--by=file", "--not-in=b,c.fa") == ["a1 41 81"]
    assert windows("--only-in=a1", "--out-format=fasta") == [">a1:41-81", OWN]
    assert windows("-i", "r.fa", "--in=b2", "--out-format=fasta") == [">both:0-30", CORE[:30]]
    assert windows("--histogram") == ["1 42", "2 21"]
    words = ("windows", strains, "--length=20")
    for flag in ("--of", "--in", "--not-in", "--only-in"):
        assert "'x'; this index has 'a1', 'b1', 'b2'" in cli.error(*words, flag, "x")
    for flags in ("--holders --unique", "--histogram A", "--out-format=fasta", "--of=a1 A"):
        assert flags[:4] in cli.error(*words, *flags.split(), status=2)


def test_mums(cli, strains):
    assert rows(cli("mums", strains)) == ["40 a1:+:0 b2:-:2"]
    assert rows(cli("mums", strains, "--out-format=mumemto")) == ["40 0,42 +,-"]
    paf = "b2 42 2 42 - a1 81 0 40 40 40 255 NM:i:0 cg:Z:40="
    assert rows(cli("mums", strains, "--out-format=paf")) == [paf]
    none = cli.run("mums", strains, "--by=record")
    assert (none.returncode, none.stdout) == (0, b"")
    assert b"--by joins them" in none.stderr
    assert "one record" in cli.error("mums", cli.index(b"abc"))
    assert "same file" in cli.error("mums", strains, "--plot=x", "-o", "x", status=2)


def test_both_strands_in_repeats_and_score(cli, strains):
    words = ("repeats", strains, "--min-length=20", "--strand=both")
    assert rows(cli(*words)) == ["a1 0 40", "b2 2 42"]
    assert "--keep-first" in cli.error(*words, "--keep-first", status=2)
    assert rows(cli("score", strains, flipped(OWN), "--strand=both"))[-1] == "0 39 39 1 1"


@pytest.mark.parametrize("holders", [2, 3])
def test_a_plot_of_many_mums_is_small_and_keeps_names_as_text(cli, holders):
    rng, genome = random.Random(1), dna(2_500_000)
    blocks = [genome[at : at + 25] for at in range(0, len(genome), 25)]
    records = [b"N".join(rng.sample(blocks, len(blocks))) for _ in range(holders)]
    names = [b"<b>&'\xff", "é".encode(), b"c"]
    fasta = b"".join(b">%s\n%s\n" % pair for pair in zip(names, records, strict=False))
    mums = cli("mums", cli.index(fasta, name="g.fa"), "--plot=p.svg")
    assert mums.count(b"\n") == 100_000
    assert Path("p.svg").stat().st_size < 300_000
    assert {"<b>&'?", "é"} <= set(ElementTree.parse("p.svg").getroot().itertext())


def changed(rng, genome):
    cut = rng.randrange(len(genome))
    genome = genome[:cut] + genome[cut:][::-1].translate(COMPLEMENTS) + genome[cut // 2 :][:3000]
    return bytes(rng.choice(b"ACGTACGTN") if rng.random() < 0.01 else c for c in genome)


def output(*command):
    return subprocess.check_output(command, stderr=subprocess.DEVNULL)


@pytest.fixture(params=["sync", "walk"])
def pair(cli, request):
    rng = random.Random(1)
    for name in "ab":
        Path(f"{name}.fa").write_bytes(b">%s\n%s\n" % (name.encode(), changed(rng, dna(60_000))))
    cli("build", "a.fa", "b.fa", "-o", "ab", "--layout", request.param)
    return "ab"


@pytest.mark.slow
@pytest.mark.parametrize("length", [8, 21])
def test_windows_equal_jellyfishs(cli, pair, length):
    output("jellyfish", "count", "-C", f"-m{length}", "-s1M", "-o", "jf", "a.fa", "b.fa")
    ours = cli("windows", pair, f"--length={length}", "--histogram")
    assert ours.split() == output("jellyfish", "histo", "jf").split()
    track = map(
        str.split, rows(cli("windows", pair, f"--length={length}", "--of=a.fa", "--by=file"))
    )
    counts = [count for _, a, b, count in track if count != "0" for _ in range(int(a), int(b))]
    assert counts == output("jellyfish", "query", "-s", "a.fa", "jf").decode().split()[1::2]


@pytest.mark.slow
def test_mums_equal_mummers(cli, pair):
    theirs = output("mummer", "-mum", "-n", "-l", "12", "a.fa", "b.fa").splitlines()[1:]
    expected = [f"{n} a:+:{a - 1} b:+:{b - 1}" for a, b, n in (map(int, x.split()) for x in theirs)]
    assert len(expected) > 100
    ours = cli("mums", pair, "--strand=forward", "--min-length=12")
    assert Counter(rows(ours)) == Counter(expected)


@pytest.mark.slow
def test_spans_equal_those_of_bedtools(cli, pair):
    Path("q.fa").write_bytes(b">q\n%s\n" % changed(random.Random(2), dna(60_000)))
    words = (pair, "-i", "q.fa", "--min-length=40")
    Path("mems.bed").write_bytes(cli("mems", *words))
    Path("sizes").write_text(" ".join(rows(cli("cover", *words))[0].split()[:2]).replace(" ", "\t"))
    assert cli("cover", *words, "--spans") == output("bedtools", "merge", "-i", "mems.bed")
    gaps = output("bedtools", "complement", "-i", "mems.bed", "-g", "sizes")
    assert cli("cover", *words, "--spans", "--invert") == gaps
    words = ("windows", pair, "--length=31", "--only-in=a")
    Path("own.bed").write_bytes(cli(*words))
    theirs = output("bedtools", "getfasta", "-fi", "a.fa", "-bed", "own.bed")
    assert b"".join(cli(*words, "--out-format=fasta").split()) == b"".join(theirs.split())
