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
    assert json.loads(cli("info", "new", "--json"))["format_version"] == 4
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


def test_a_file_whose_name_is_taken_is_another_holder(cli):
    for folder in ("s1", "s2", "s3"):
        Path(folder).mkdir()
        Path(folder, "c.fa").write_bytes(b">%s#1\nGATT\n" % folder.encode())
        cli("build", f"{folder}/c.fa", "--name-by-file", "-o", f"{folder}.sfx")

    def holders(*inputs, by="file", **options):
        cli("build", *inputs, "-o", Path("i").resolve(), **options)
        return cli("tally", "i", "GATT", "--by", by).decode().split()[1::3]

    assert holders("s1/c.fa") == ["c.fa"]
    assert holders("i", "s2/c.fa") == ["c.fa", "s2/c.fa"]
    assert holders("../i", "c.fa", cwd="s3") == ["c.fa", "s2/c.fa", "c.fa~2"]
    assert holders("s2/c.fa", "s1.sfx") == ["s2/c.fa", "c.fa"]
    assert holders("s1.sfx", "s2.sfx") == ["c.fa", "s2.sfx/c.fa"]
    assert holders("s1.sfx", "s2.sfx", by="sample") == ["s1", "s2"]


def test_the_fields_carry_over_and_other_rules_get_a_note(cli):
    for name in "ab":
        record = {"text": "no", "body": name * 3, "id": "id", "url": name}
        Path(f"{name}.jsonl").write_text(json.dumps(record))
    flags = ("--field=body", "--name-field=url")
    cli("build", "a.jsonl", *flags, "-o", "old")
    cli("build", "a.jsonl", "b.jsonl", *flags, "-o", "whole")
    assert (
        b"with --field 'body' --name-field" in cli.run("build", "old", "b.jsonl", "-o", "i").stderr
    )
    assert Path("i").read_bytes() == Path("whole").read_bytes()
    result = cli.run("build", "old", "b.jsonl", "--field=text", "--name-field=id", "-o", "i")
    assert b"old was built with --field 'body'" in result.stderr
    assert (cli("extract", "i"), cli("records", "i")) == (b"aaa\nno", b"a\t3\nid\t2\n")
    cli("build", cli.index(b"plain"), "old", "-o", "mixed")
    cli("build", "mixed", "b.jsonl", "-o", "i")
    assert cli("extract", "i") == b"plain\naaa\nbbb"
    cli("build", "b.jsonl", "-o", "i")
    assert (
        b"i has the field 'text', and old has 'body'"
        in cli.run("build", "old", "i", "-o", "i").stderr
    )
    index = cli.index(b"a,b", "--separator=44", "--name-by-file")
    result = cli.run("build", index, "text.txt", "-o", "i")
    assert b"was built with --separator 44 --name-by-file" in result.stderr


@pytest.mark.parametrize("flag", ["--stride=3", "--sharded"])
def test_add_knows_more_json_lines_down_a_pipe(cli, flag):
    Path("a.jsonl").write_text('{"text": "one"}\n')
    cli("build", "a.jsonl", "-o", "index", flag)
    cli("add", "index", "-", stdin=b'{"text": "two"}\n')
    assert cli("extract", "index") == b"one\ntwo"
