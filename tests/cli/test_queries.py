import random
import struct
from pathlib import Path

import pytest

SA = [9, 5, 3, 6, 0, 8, 4, 2, 7, 1]
ISA = [4, 9, 7, 2, 6, 1, 3, 8, 5, 0]


def test_arguments_ranges_and_standard_input(cli, example):
    assert cli("sa", example, 0, 1, "2,2") == b"9\n5\n3\n3\n"
    assert cli.numbers("sa", example, "--range", "0:10") == SA
    assert cli.numbers("isa", example, "--range", ":", "--no-check") == ISA
    assert cli.numbers("isa", example, "--range", "4:4") == []
    assert cli.numbers("sa", example, stdin=b"9 0") == [1, 9]
    assert cli.numbers("sa", example, 1, "--range", "2:3", "-i", "-", stdin=b"3") == [5, 3, 6]


@pytest.mark.parametrize(
    "queries",
    [
        b"0\n1\n9\n",
        b"0\r\n1\r\n9\r\n",
        b"0\r1\r9",
        b"\xef\xbb\xbf0\n\n\n 1 \t\n9",
        b"0,1, 9,\n",
        b"00 +1 0000000000000000000009",
        "\ufeff0\r\n1\r\n9\r\n".encode("utf-16-le"),
        "\ufeff0\r\n1\r\n9".encode("utf-16-be"),
    ],
)
def test_query_files_as_people_save_them(cli, example, queries):
    Path("q").write_bytes(queries)
    assert cli.numbers("sa", example, "-i", "q") == [9, 5, 1]


@pytest.mark.parametrize(
    ("queries", "message"),
    [
        (b"1\r\n\r\n10\r\n", "q, line 3: rank 10 is out of range: it must be from 0 to 9"),
        (b"1\n-1\n", "q, line 2: rank -1 is out of range"),
        (b"1\r2\rx1", "q, line 3: 'x1' is not a whole number"),
        (b"1.0", "q, line 1: '1.0' is not a whole number"),
        (b"18446744073709551617 ", "rank 18446744073709551617 is out of range"),
        (b"7" * 1_000_000, "line 1: rank 777"),
        ("1\n2".encode("utf-16-le"), "UTF-16"),
        ("1".encode("utf-32"), "UTF-32"),
    ],
    ids=range(8),
)
def test_a_bad_query_is_placed_and_nothing_is_written(cli, example, queries, message):
    Path("q").write_bytes(queries)
    Path("out").write_bytes(b"earlier")
    assert message in cli.error("sa", example, "-i", "q", "-o", "out")
    assert Path("out").read_bytes() == b"earlier"


def test_bad_arguments(cli, example):
    assert "position -3 is out of range" in cli.error("isa", example, -3)
    assert "'two' is not a whole number" in cli.error("sa", example, "two")
    assert "11 is out of range" in cli.error("sa", example, "--range", "0:11")
    assert "ends before it starts" in cli.error("sa", example, "--range", "5:2", status=2)
    assert "must be A:B" in cli.error("sa", example, "--range", "5", status=2)
    assert "--threads" in cli.error("sa", example, 1, "--threads", "-1", status=2)
    assert "--backend" in cli.error("sa", example, 1, "--backend", "fast", status=2)
    assert "would replace the index" in cli.error("sa", example, 1, "-o", example)


@pytest.mark.parametrize(("name", "code"), [("u32", "I"), ("u64", "Q")])
def test_raw_numbers(cli, example, name, code):
    words = ("isa", example, "--in-format", name, "--out-format", name)
    raw = struct.pack(f"<10{code}", *range(10))
    assert cli(*words, stdin=raw) == struct.pack(f"<10{code}", *ISA)
    assert "not a multiple" in cli.error(*words, stdin=raw[:-1])
    assert "query 1: position 10 is out" in cli.error(*words, stdin=struct.pack(f"<2{code}", 0, 10))


def test_millions_of_queries_cross_every_buffer(cli, suffix_array):
    rng = random.Random(1)
    text = rng.randbytes(3000)
    sa = suffix_array(text)
    queries = rng.choices(range(len(text)), k=2_500_000)
    lines = "".join(f"{query}\r\n" for query in queries).encode()
    index = cli.index(text)
    assert cli.numbers("sa", index, stdin=lines) == [sa[query] for query in queries]
    assert "line 2500001:" in cli.error("sa", index, "-o", "out", stdin=lines + b"?")
    assert not Path("out").exists()
