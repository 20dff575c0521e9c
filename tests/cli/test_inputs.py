"""What `build` makes of the files that people have."""

import bz2
import gzip
import io
import json
import lzma
import subprocess
import tarfile
import zipfile
from pathlib import Path

import numpy as np
import pytest

GENOME = b">a\nACGTAC\nGGTTAA\n>b\nccgatt\n"
LETTERS = b"ACGTACGGTTAA\nCCGATT\n"


def zstd(data):
    return subprocess.run(["zstd", "-c"], input=data, capture_output=True, check=True).stdout


PACKERS = {"gzip": gzip.compress, "xz": lzma.compress, "zstd": zstd, "bzip2": bz2.compress}


def records(cli, index="text.sfx"):
    """Each record's name and text."""
    names = [line.split(b"\t")[0].decode() for line in cli("records", index).splitlines()]
    return [(name, cli("extract", index, f"#{i}")[:-1]) for i, name in enumerate(names)]


def notes(cli, data, *flags, name="text.txt"):
    Path(name).write_bytes(data)
    result = cli.run("build", name, "-o", "text.sfx", *flags)
    assert result.returncode == 0, result.stderr
    return result.stderr.decode()


def saved(array):
    file = io.BytesIO()
    np.save(file, array)
    return file.getvalue()


@pytest.mark.parametrize("kind", PACKERS)
def test_compression(cli, kind):
    pack = PACKERS[kind]
    for data in (pack(GENOME), pack(GENOME[:9]) + pack(GENOME[9:]), gzip.compress(pack(GENOME))):
        assert cli("extract", cli.index(data, name="g")) == LETTERS
    assert cli.numbers("count", "text.sfx", stdin=pack(b"ACGG\nT\n")) == [1, 5]
    assert cli("extract", "text.sfx", "-i", "-", stdin=pack(b"b\n")) == b"CCGATT\n"
    assert cli.numbers("sa", "text.sfx", stdin=pack(b"0")) == [12]
    assert cli("extract", cli.index(pack(b"\1\0\2\0"), "--format", "u16")) == b"1 2\n"
    assert f"{kind} data is cut short" in cli.error(
        "build", "-", "-o", "x", stdin=pack(GENOME)[:-5]
    )


def test_other_containers(cli):
    with zipfile.ZipFile("g.zip", "w") as archive:
        archive.writestr("g.fa", GENOME)
    assert "zip archive" in cli.error("build", "g.zip", "-o", "x")
    with tarfile.open("g.tar", "w") as archive:
        archive.add("g.zip")
    assert "zip archive" in cli.error("count", cli.index(GENOME), "-i", "g.zip")
    for data in (Path("g.tar").read_bytes(), b"BZh9 is no header", b"PK means peak"):
        assert cli("extract", cli.index(data)) == data


def test_tokens_that_start_like_gzip(cli):
    raw = b"\x1f\x8b\x08\0" + bytes(range(12))
    assert "--no-decompress" in cli.error("build", "-", "-o", "x", "--format=u32", stdin=raw)
    index = cli.index(raw, "--format=u32", "--no-decompress")
    assert cli.numbers("extract", index) == list(np.frombuffer(raw, "<u4"))
    cli("verify", index, "text.txt")


@pytest.mark.parametrize("name", ["r.fq", "reads"])
def test_fastq_loses_its_qualities(cli, name):
    cli.index(b"@r1 x\nACGTAC\n+\nGGGGGG\n@r2\nac\ngt\n+r2\n@+\nII\n@r3\n\n+\n\n", name=name)
    assert records(cli) == [("r1", b"ACGTAC"), ("r2", b"ACGT"), ("r3", b"")]


@pytest.mark.parametrize(
    "prose",
    [
        b"> Quoted, he said.\nSo I replied.\n",
        b"@alice hello\nhow are you\n",
        b">>> import\nalice\n",
    ],
)
def test_prose_stays_bytes(cli, prose):
    assert cli("extract", cli.index(prose)) == prose


def test_what_is_not_sequence(cli):
    assert "note" not in notes(cli, b";old\n>a\nAC-GT\n;a cat tag\nTT.GG*\n", name="g.mfa")
    assert records(cli) == [("a", b"AC-GTTT.GG*")]
    assert "line 2: the sequence has digits" in notes(cli, b">a\n1 ACGT\n", name="g.fa")
    assert "is empty" in notes(cli, gzip.compress(b""))


def test_jsonl(cli):
    lines = [
        {"id": "x y", "text": "é\n😀"},
        {"id": 7, "text": "", "m": [{"text": 1}]},
        {"text": "z"},
    ]
    cli.index("\r\n\r\n".join(map(json.dumps, lines)).encode(), name="a.jsonl")
    assert records(cli) == [("x y", "é\n😀".encode()), ("7", b""), ("a.jsonl:5", b"z")]
    index = cli.index(b'{"k": "a", "body": "b"}', "--field=body", "--name-field=k", name="a.ndjson")
    assert records(cli) == [("a", b"b")]
    assert json.loads(cli("info", index, "--json"))["input_format"] == "jsonl"
    cli("verify", index, "a.ndjson")


@pytest.mark.parametrize(
    "line",
    [
        '{"text": "a"',
        '{"text": 1}',
        '{"txt": "a"}',
        "[1]",
        '{"text": "a"} {}',
        '{"text": "\\ud8"}',
        '{"text": "a", "text": "b"}',
        '{"text": "a", "m": [tru]}',
        '{"text": "a", "m": ' + "[" * 300 + "]" * 300 + "}",
    ],
    ids=range(9),
)
def test_a_bad_line_of_jsonl_is_placed(cli, line):
    Path("a.jsonl").write_text('{"text": "a"}\n' + line)
    assert "a.jsonl, line 2: " in cli.error("build", "a.jsonl", "-o", "x")


def test_lines(cli):
    cli.index(b"one\r\n\r\n two", "--format", "lines", name="t")
    assert records(cli) == [("t:1", b"one"), ("t:2", b""), ("t:3", b" two")]


def test_folders_and_lists(cli):
    for path in ("d/b", "d/a/z", "d/a.b", "e/b"):
        Path(path).parent.mkdir(parents=True, exist_ok=True)
        Path(path).write_text(path)
    for _ in range(2):  # The second build finds the index in its folder.
        cli("build", "d", "-o", "d/x")
        assert records(cli, "d/x") == [("a.b", b"d/a.b"), ("a/z", b"d/a/z"), ("b", b"d/b")]
    cli("verify", "d/x", "d")
    cli("build", "--files-from", "-", "-o", "x", stdin=b"d/b\r\n\r\ne/b\r\nd/a/z")
    assert [name for name, _ in records(cli, "x")] == ["d/b", "e/b", "z"]
    assert "its own input" in cli.error("build", "e", "-o", "e/b", "--force")


@pytest.mark.parametrize("dtype", ["u1", "i1", "<i2", ">u2", ">i4", "<i8", ">u8"])
def test_npy(cli, dtype):
    rows = np.array([[5, 0, 7], [7, 5, 100]], dtype)
    assert cli("extract", cli.index(saved(rows.ravel()))) == b"5 0 7 7 5 100\n"
    for array in (rows, np.asfortranarray(rows)):
        cli.index(saved(array), name="t")
        assert records(cli) == [("t:0", b"5 0 7"), ("t:1", b"7 5 100")]
    assert cli.numbers("count", "text.sfx", "-i", "-", stdin=saved(rows[:, :2])) == [1, 1]


@pytest.mark.parametrize("token", [-1, 2**32])
def test_an_id_out_of_range(cli, token):
    assert f"token 1 is {token}" in cli.error("build", "-", "-o", "x", stdin=saved([1, token]))


def test_a_separator(cli):
    index = cli.index(saved([1, 2, 9, 9, 70_000, 9]), "--separator", 9, name="t")
    assert records(cli) == [("t:0", b"1 2"), ("t:1", b""), ("t:2", b"70000")]
    cli("verify", index, "t")
