"""Inputs that could be taken for something else: each is read rightly, or gets a note."""

import gzip
import struct
import subprocess
from pathlib import Path

import pytest

CORPUS = b'{"id":"a\\tb","text":"the cat sat"}\n{"text":"a dog","body":"cat"}\n'


def notes(cli, *words, **options):
    result = cli.run(*words, **options)
    assert result.returncode == 0, result.stderr
    return result.stderr.decode()


def test_patterns_of_jsonl_are_its_texts(cli):
    index = cli.index(CORPUS, name="c.jsonl")
    assert cli("count", index, "-i", "c.jsonl", "--names") == b"a\\x09b\t1\n1\t1\n"
    assert cli.numbers("count", index, "--pattern-format", "jsonl", stdin=CORPUS) == [1, 1]
    assert cli.numbers("count", index, "--field", "text", stdin=CORPUS) == [1, 1]
    assert cli.numbers("count", index, "--field", "q", stdin=b'{"q":"a"}\n{"q":null}') == [3, 0]
    assert "is read as jsonl" in notes(cli, "count", index, stdin=CORPUS)
    assert "line 1" in cli.error("count", index, "-i", "c.jsonl", "--field", "body")


def test_on_an_index_of_lines_jsonl_is_lines(cli):
    index = cli.index(CORPUS, "--format", "lines", name="c.jsonl")
    assert cli.numbers("count", index, "-i", "c.jsonl") == [1, 1]
    assert "--pattern-format jsonl" in notes(cli, "count", index, "-i", "c.jsonl")


def test_several_files_of_patterns_are_read_in_turn(cli, example):
    Path("one").write_text("a\nbb\n")
    Path("two").write_text("ab\n")
    rows = b"0\t5\n1\t2\n2\t3\n"
    assert cli("count", example, "--names", "-i", "one", "-i", "two") == rows
    assert cli("count", example, "--names", "-i", "one", "two") == rows
    assert cli("count", "--names", "-i", "one", example, "--input=two") == rows
    assert "'two' is read as a file" in notes(cli, "count", example, "-i", "one", "two")
    assert cli.numbers("count", example, "-i", "one", "--", "two") == [0, 5, 2]
    assert "'two' is taken as a pattern" in notes(cli, "count", example, "a", "two", "-i", "one")
    assert "three" in cli.error("count", example, "-i", "one", "-i", "three")


def test_several_files_of_queries_and_regions(cli, example):
    Path("one").write_text("0\n")
    Path("two").write_text("1 2\n")
    assert cli.numbers("sa", example, "-i", "one", "-i", "two") == [9, 5, 3]
    Path("one").write_text("0:2\n")
    assert cli("extract", example, "-i", "one", "-i", "one") == b"ab\nab\n"


def test_t_and_u_are_one_letter_on_both_strands(cli):
    index = cli.index(b">r\nGAUUACA\n>s\nT\n", name="g.fa")
    assert cli.numbers("count", index, "--strand", "both", "UGUAAUC", "GATTACA") == [1, 1]
    assert cli("extract", index, "-i", "-", stdin=b"r\t0\t7\t.\t0\t-\n") == b"UGUAAUC\n"


@pytest.mark.parametrize(
    ("name", "text", "length", "rows"),
    [
        ("g.fa", ">a\nACNNNNNGT\n", 4, ""),
        ("g.fa", ">a\nACGTNACGTNA\n", 4, "a\t0\t4\na\t5\t9\n"),
        ("p.fa", ">a\nMELNNNNNPQ\n", 4, "a\t3\t8\n"),
        ("c.jsonl", '{"id":1,"text":"да"}\n{"id":2,"text":"дб"}', 2, "1\t0\t2\n2\t0\t2\n"),
        ("c.jsonl", '{"id":1,"text":"дx"}\n{"id":2,"text":"Ŵx"}', 2, "1\t2\t3\n2\t2\t3\n"),
    ],
)
def test_repeats_leave_out_gaps_and_parts_of_letters(cli, name, text, length, rows):
    index = cli.index(text.encode(), "--lcp", name=name)
    assert cli("repeats", index, "--min-length", length).decode() == rows


def test_records_of_one_name_are_told_apart(cli):
    Path("a.fa").write_text(">chr1\nGATTACA\n>#x\nGATC\n")
    Path("b.fa").write_text(">chr1\nCCGATT\n>\nGATG\n")
    assert "--name-by-file" in notes(cli, "build", "a.fa", "b.fa", "-o", "g.sfx")
    bed = cli("locate", "g.sfx", "GAT", "--out-format", "bed")
    kept = subprocess.run(["bedtools", "sort"], input=bed, capture_output=True, check=True).stdout
    assert sorted(kept.splitlines()) == sorted(bed.splitlines())
    assert [row.split()[0] for row in bed.splitlines()] == [b"chr1#0", b"\\x23x", b"chr1#2", b"_#3"]
    assert cli("extract", "g.sfx", "-i", "-", stdin=b"#1\n#2 exons\n" + bed) == b"GAT\n" * 4
    assert cli("extract", "g.sfx", "chr1#2", "#2", "chr1#2:1-2") == b"CCGATT\nCCGATT\nCC\n"
    assert cli("extract", "g.sfx", "-i", "-", stdin=b"#1\n") == b"GATC\n"
    assert "no record" in cli.error("extract", "g.sfx", "chr1#1")
    files = [row.split(b"\t")[2] for row in cli("records", "g.sfx", "--files").splitlines()]
    assert files == [b"a.fa", b"a.fa", b"b.fa", b"b.fa"]
    cli("build", "a.fa", "b.fa", "-o", "g.sfx", "--name-by-file")
    assert cli("extract", "g.sfx", "b.fa:chr1") == b"CCGATT\n"


def test_an_older_index_does_not_know_its_files(cli, root):
    assert "version 2" in cli.error("records", root / "tests/saved/v2_sync.sfx", "--files")


@pytest.mark.parametrize(
    ("name", "content", "word"),
    [
        *[(name, struct.pack("<3H", 464, 2068, 7), "--format u16") for name in ("t.bin", "t.ds")],
        ("t.npy", struct.pack("<3I", 464, 2068, 7), "--format u32"),
        ("t", b"ARROW1\0\0\xff\xff\xff\xff", "Arrow"),
        ("t", b"\xff\xff\xff\xff\x78\0\0\0\x10\0\0\0\0\0\x0a\0\x0c\0", "Arrow"),
        ("t", b"LOCUS       X 4 bp DNA\nORIGIN\n        1 gatt\n//\n", "GenBank"),
        ("t", b"H\tVN:Z:1.0\nS\t1\tGATT\n", "GFA"),
        ("t", b"S\t1\tGATT\n", "GFA"),
        ("t", b"@HD\tVN:1.6\n", "samtools"),
        ("t", b"r\t4\t*\t0\t0\t*\t*\t0\t0\tGATT\tIIII\n", "samtools"),
    ],
)
def test_a_format_that_is_not_read_is_named(cli, name, content, word):
    Path(name).write_bytes(content)
    assert word in notes(cli, "build", name, "-o", "t.sfx")
    assert "note" not in notes(cli, "build", name, "-o", "t.sfx", "--format", "bytes")


def test_a_given_field_means_jsonl(cli):
    Path("c.json.gz").write_bytes(gzip.compress(CORPUS))
    Path("plain").write_text("words")
    for inputs in (["c.json.gz"], ["-"], ["c.json.gz", "plain"]):
        cli("build", *inputs, "--field", "text", "-o", "c.sfx", stdin=CORPUS)
        assert cli("extract", "c.sfx").startswith(b"the cat sat\na dog")
        cli("verify", "c.sfx", *inputs, stdin=CORPUS)


@pytest.mark.parametrize(("layout", "said"), [("walk", "can search"), ("sync", "cannot search")])
def test_a_build_of_one_array_says_whether_it_can_search(cli, example, layout, said):
    assert said in notes(
        cli, "build", "text.txt", "-o", "o.sfx", "--only", "sa", "--layout", layout
    )
    assert (cli.run("count", "o.sfx", "a").returncode == 0) == (layout == "walk")


def test_null_and_half_a_surrogate_pair_are_read(cli):
    lines = rb'{"text":null}' b"\n" rb'{"text":"\ud83d \ude00\ud83d\ude00\\ud83d\ud83d\u0041"}'
    Path("c.jsonl").write_bytes(lines)
    said = notes(cli, "build", "c.jsonl", "-o", "c.sfx")
    assert "line 1: its field 'text' is null" in said
    assert "line 2: half of a surrogate pair" in said
    assert cli("extract", "c.sfx").decode() == "\n\ufffd \ufffd\U0001f600\\ud83d\ufffdA"


def test_zstd_that_needs_a_dictionary_says_so(cli):
    # A frame whose header names dictionary 7, with one raw block of one byte.
    Path("t.zst").write_bytes(b"\x28\xb5\x2f\xfd\x21\x07\x01\x09\0\0a")
    assert "needs a dictionary" in cli.error("build", "t.zst", "-o", "t.sfx")


@pytest.mark.parametrize(
    "words",
    [
        "count ab",
        "locate ab",
        "mems ab --min-length 1",
        "next ab",
        "extract",
        "extract 0:2",
        "repeats --min-length 2",
        "records",
    ],
)
def test_every_query_command_writes_a_file(cli, words):
    index = cli.index(b"abbabaabba", "--lcp")
    command, *rest = words.split()
    assert cli(command, index, *rest, "-o", "out") == b""
    assert Path("out").read_bytes() == cli(command, index, *rest) != b""
    assert "would replace" in cli.error(command, index, *rest, "-o", index)


def test_a_failed_search_leaves_its_output_as_it_was(cli, example):
    Path("out").write_text("old")
    Path("bad.fq").write_text("@r\nab\n+\nII\n@s\nab\n")
    cli.error("count", example, "-i", "bad.fq", "-o", "out")
    assert Path("out").read_text() == "old"
