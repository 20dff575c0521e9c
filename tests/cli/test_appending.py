"""An index as the input of a build."""

import gzip
import json
import struct
from pathlib import Path

import pytest

FILES = {
    "fasta": ([], b">a\nGATTACA\n>b\n\n", b">a\nCCGATN\n", b">c\nTTT\n"),
    "fastq and fasta": ([], b"@r\nGATT\n+\nIIII\n", b">a\nCCGAT\n", b">c\nTTT\n"),
    "bytes": ([], b"one\0\ntwo", b"", b"three"),
    "lines": (["--format=lines"], b"a\nb\n", b"c\n\n", b"d"),
    "jsonl": (["--field=t"], b'{"t":"ab"}', b'{"t":"c","id":4}', b'{"t":"d"}'),
    "tokens": (
        ["--format=u16", "--separator=7"],
        *(struct.pack("<3H", i, 7, 999) for i in range(3)),
    ),
    "by file": (["--name-by-file"], b">a\nGAT\n", b">a\nCCG\n", b">a\nTTT\n"),
}


@pytest.mark.parametrize("old", ["--tau=2", "--stride=3", "--only=sa", "--only=isa"])
@pytest.mark.parametrize("kind", FILES)
def test_appending_and_merging_equal_one_build(cli, kind, old):
    flags, *contents = FILES[kind]
    for name, content in zip("xyz", contents, strict=True):
        Path(name).write_bytes(content)
    cli("build", *"xyz", *flags, "-o", "whole")
    cli("build", *"xy", *flags, old, "-o", "all")
    cli("build", "z", *flags, old, "-o", "last")
    cli("build", "all", "last", *flags, "-o", "merged")
    cli("build", "all", "z", *flags, "-o", "all")
    assert Path("all").read_bytes() == Path("whole").read_bytes() == Path("merged").read_bytes()
    cli("verify", "all", *"xyz")


@pytest.mark.parametrize("name", ["v1_sync", "v1_walk_only_sa", "v2_wavelet", "v2_walk"])
def test_an_old_index_is_upgraded(cli, root, name):
    result = cli.run("build", root / f"tests/saved/{name}.sfx", "-o", "new")
    assert (b"--lcp keeps one" in result.stderr) == (name == "v2_walk")
    assert json.loads(cli("info", "new", "--json"))["format_version"] == 3
    cli("verify", "new", root / "tests/saved/text.fa")
    assert cli("records", "new") == cli("records", root / f"tests/saved/{name}.sfx")


def test_an_index_that_cannot_be_read_loses_nothing(cli, example):
    whole = Path(example).read_bytes()
    Path("cut").write_bytes(whole[:-70])
    Path("packed").write_bytes(gzip.compress(whole))
    assert "cut short" in cli.error("build", example, "cut", "-o", example)
    assert "regular file" in cli.error("build", example, "packed", "-o", example)
    assert "its own input" in cli.error("build", example, "--format=bytes", "-o", example)
    assert Path(example).read_bytes() == whole
    cli("build", example, "--format=bytes", "-o", "raw")
    assert cli("extract", "raw") == whole


@pytest.mark.parametrize("name", ["e.fa", "e.jsonl", "e.txt"])
def test_appending_to_the_index_of_an_empty_file(cli, name):
    Path(name).touch()
    Path("a.fa").write_bytes(b">a\nGATT\n")
    cli("build", name, "-o", "i")
    cli("build", "i", "a.fa", "-o", "i")
    cli("build", name, "a.fa", "-o", "whole")
    assert cli("records", "i", "--files") == cli("records", "whole", "--files")
    cli("verify", "i", name, "a.fa")
