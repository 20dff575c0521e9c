import gzip
import struct
import zlib
from pathlib import Path

import pytest

FASTA = b">one first\nACGTNN\nRYAC\n>empty\n>chr:2\nNNACG\n"
JOINED = b"ACGTNNRYAC\n\nNNACG"


def bgzip_block(data):
    body = zlib.compress(data)[2:-4]
    head = b"\x1f\x8b\x08\x04\0\0\0\0\0\xff\x06\0BC\x02\0" + struct.pack("<H", len(body) + 25)
    return head + body + struct.pack("<II", zlib.crc32(data), len(data))


def npy(dtype, shape, data):
    header = f"{{'descr': '{dtype}', 'fortran_order': False, 'shape': {shape}, }}\n".encode()
    return b"\x93NUMPY\x01\0" + struct.pack("<H", len(header)) + header + data


@pytest.fixture(params=["--tau=2", "--stride=3"])
def genome(cli, request):
    return cli.index(FASTA, request.param, name="g.fa")


SAVED = {
    "crlf": FASTA.replace(b"\n", b"\r\n"),
    "cr": FASTA.replace(b"\n", b"\r"),
    "bom": b"\xef\xbb\xbf" + FASTA,
    "utf-16": FASTA.decode().encode("utf-16"),
    "untidy": b"\n> one\tfirst\n\nac gt\tn\nn\nryAC  \n >empty\n\n>chr:2\nnnacg",
    "gzip members": gzip.compress(FASTA[:13]) + gzip.compress(FASTA[13:]) + b"\0\0",
    "bgzip": bgzip_block(FASTA[:20]) + bgzip_block(FASTA[20:]) + bgzip_block(b""),
}


@pytest.mark.parametrize("kind", SAVED)
def test_fasta_as_people_save_it(cli, kind, suffix_array):
    clean = Path(cli.index(FASTA, name="other.FASTA.gz")).read_bytes()
    index = cli.index(SAVED[kind], name="other.FASTA.gz")
    assert Path(index).read_bytes() == clean
    assert cli.numbers("sa", index, "--range", ":") == suffix_array(JOINED)
    Path("clean.fa").write_bytes(FASTA)
    cli("verify", index, "clean.fa")


def test_bgzf_without_its_last_block_is_read_with_a_note(cli):
    Path("g.fa.gz").write_bytes(bgzip_block(FASTA))
    assert b"empty block of BGZF" in cli.run("build", "g.fa.gz", "-o", "g.sfx").stderr
    assert cli("extract", "g.sfx", "one") == b"ACGTNNRYAC\n"


BAD = {
    "line 1: FASTA starts with a '>' header": b"ACGT\n",
    "line 3: control byte \\x01": b">a\r\nAC\r\nG\x01",
    "line 2: '>' is not at the start": b">a\nAC>b\nGT",
    "UTF-16": FASTA.decode().encode("utf-16-le"),
    "limit of 4096": b">" + b"x" * 5000,
    "gzip data is cut short": gzip.compress(FASTA)[:-3],
    "is cut short": bgzip_block(FASTA)[:-9],
    "gzip data is damaged": gzip.compress(FASTA) + b"more",
}


@pytest.mark.parametrize("message", BAD)
def test_bad_fasta_leaves_no_index(cli, message):
    Path("g.fa").write_bytes(BAD[message])
    assert message in cli.error("build", "g.fa", "-o", "x")
    assert not Path("x").exists()


def test_the_format_goes_by_content_unless_given(cli):
    packed = gzip.compress(FASTA)
    assert b"of fasta in 3 records" in cli.run("build", "-", "-o", "x", stdin=packed).stderr
    assert cli("extract", "x") == JOINED + b"\n"
    assert cli("extract", cli.index(packed, "--format", "bytes", name="g.fa.gz")) == packed


def test_search(cli, genome):
    assert cli.numbers("count", genome, "acg", "N", "ACNN", "Z", "A" * 99) == [2, 4, 0, 0, 0]
    assert cli("locate", genome, "T", "X", "AC") == (
        b"0\tone\t3\n2\tone\t0\n2\tone\t8\n2\tchr:2\t2\n"
    )
    assert cli("locate", genome, "AC", "--limit", 2) == b"0\tone\t8\n0\tchr:2\t2\n"
    assert cli("extract", genome, "one:1:4", "empty", "chr:2", "chr:2:3:", "9:13") == (
        b"CGT\n\nNNACG\nCG\nC\n\nN\n"
    )
    assert "no record named 'two'" in cli.error("extract", genome, "one", "two:0:1")
    assert "from 0 to 10" in cli.error("extract", genome, "one:0:11")


@pytest.mark.parametrize(
    "patterns",
    [
        b"\xef\xbb\xbfACG \r\n\r\n  \r\nnn",
        "ACG\r\nNN\r\n".encode("utf-16"),
        b"\n>a\nAC\nG\n>b\nNN",
        gzip.compress(b"@a\nACG\n+\n@@@\n@b\nNN\n+b\n+I\n"),
    ],
    ids=["lines", "utf-16", "fasta", "fastq"],
)
def test_pattern_files(cli, genome, patterns):
    assert cli.numbers("count", genome, "T", "-i", "-", stdin=patterns) == [1, 2, 2]


def test_bad_pattern_files(cli, genome):
    assert "UTF-16" in cli.error("count", genome, stdin="ACG\n".encode("utf-16-le"))
    assert "line 4: the FASTQ" in cli.error("count", genome, stdin=b"@a\nACG\n+\nII")


def test_no_match_crosses_files(cli):
    Path("a\tb").write_bytes(b"x\ny")
    Path("c").write_bytes(b"y\nx")
    cli("build", "a\tb", "c", "-o", "x")
    assert cli("locate", "x", "y\n", "y\ny", "x\n") == b"0\tc\t0\n2\ta\\x09b\t0\n"


def test_duplicate_names_and_many_records(cli):
    Path("g.fa").write_bytes(b"".join(b">r%d\nAC\n" % (i % 999_999) for i in range(1_000_000)))
    assert b"duplicate record names, such as 'r0'" in cli.run("build", "g.fa", "-o", "x").stderr
    assert cli.numbers("count", "x", "AC", "CA") == [1_000_000, 0]
    assert cli("extract", "x", "r999998") == b"AC\n"
    assert "'r0' is ambiguous" in cli.error("extract", "x", "r0")


@pytest.mark.parametrize(("flag", "code", "dtype"), [("u16", "H", "<u2"), ("u32", "I", "<u4")])
def test_tokens(cli, flag, code, dtype):
    raw = struct.pack(f"<5{code}", 60_000, 0, 7, 60_000, 0)
    Path("raw").write_bytes(raw)
    Path("t.npy").write_bytes(npy(dtype, (5,), raw))
    cli("build", "raw", "t.npy", "-o", "x", "--format", flag)
    assert cli.numbers("count", "x", "60000 0", "0,7", "0 60000", "4000000000") == [4, 2, 0, 0]
    assert cli("extract", "x") == b"60000 0 7 60000 0\n" * 2
    assert "crosses the end of a record" in cli.error("extract", "x", "0:2", "4:7")
    assert "line 2: 'x' is not" in cli.error("count", "x", stdin=b"1\n2 x")
    cli("verify", "x", "raw", "t.npy")
    for message, data in {
        "not a multiple": raw[:-1],
        "dtype is '<f2'": npy("<f2", (5,), raw),
        "3 dimensions": npy(dtype, (5, 1, 1), raw),
        "that its header gives": npy(dtype, (6,), raw),
    }.items():
        assert message in cli.error("build", "-", "-o", "y", "--format", flag, stdin=data)
