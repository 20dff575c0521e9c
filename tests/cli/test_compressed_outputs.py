"""Every -o is compressed by its name, in a form that other tools read whole."""

import bz2
import gzip
import io
import lzma
import random
import struct
import subprocess
from pathlib import Path

import numpy as np
import pytest
import zstandard
from generated import dna

READERS = {"gz": gzip, "bgz": gzip, "xz": lzma, "bz2": bz2, "zst": zstandard}
BGZF_END = bytes.fromhex("1f8b08040000000000ff0600424302001b0003000000000000000000")


@pytest.mark.parametrize("extension", READERS)
def test_each_command(cli, extension):
    index = cli.index(b">a\nGATTACAGATT\n", "--lcp", name="a.fa")
    for command, *words in [
        *([name, "GATT"] for name in ("count", "locate", "tally", "mems", "next", "score")),
        *([name, "1", "2"] for name in ("sa", "isa", "lcp")),
        ["extract", "--out-format=fasta"],
        ["records"],
        ["repeats", "--min-length=3"],
        ["filter", "-i", "a.fa", "--min-length=3"],
    ]:
        cli(command, index, *words, "-o", f"out.{extension}")
        written = READERS[extension].decompress(Path(f"out.{extension}").read_bytes())
        assert written == cli(command, index, *words), command


def test_a_npy_whose_shape_is_known_only_at_the_end(cli, example):
    cli("sa", example, "--out-format=npy", "-o", "x.npy.gz", stdin=b"0 1 2")
    assert np.load(io.BytesIO(gzip.decompress(Path("x.npy.gz").read_bytes()))).tolist() == [9, 5, 3]


@pytest.mark.parametrize("size", [64 * 0xFF00, 9_000_001])
def test_large_outputs_are_bgzf_and_one_frame_on_any_threads(cli, example, size):
    lines = random.Random(1).randbytes(size - 2).replace(b"\r", b"x")
    Path("in").write_bytes(lines := b"x" + lines + b"\n")
    words = ("filter", example, "-i", "in", "--pattern-format=lines", "--min-length=99", "--invert")
    for name in ("1.gz", "3.gz", "1.zst", "3.zst"):
        cli(*words, f"--threads={name[0]}", "-o", name)
    assert zstandard.decompress(Path("1.zst").read_bytes()) == lines
    assert Path("1.zst").read_bytes() == Path("3.zst").read_bytes()
    blocks = Path("1.gz").read_bytes()
    assert blocks == Path("3.gz").read_bytes()
    assert gzip.decompress(blocks) == lines
    at = 0
    while blocks[at:] != BGZF_END:
        assert blocks[at : at + 16] == BGZF_END[:16]
        at += struct.unpack_from("<H", blocks, at + 16)[0] + 1


@pytest.mark.slow
def test_samtools_seeks_in_what_extract_writes(cli):
    index = cli.index(b">a\n" + dna(300_000), name="a.fa")
    cli("extract", index, "--out-format=fasta", "-o", "x.fa.bgz")
    found = subprocess.check_output(["samtools", "faidx", "x.fa.bgz", "a:200001-200020"])
    assert found.split()[1] == dna(300_000)[200_000:200_020]
