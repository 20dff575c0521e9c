import array
import json
import os
import pty
import random
import re
import subprocess
from pathlib import Path

import pytest


@pytest.mark.parametrize(
    "command",
    [
        "",
        "build",
        "sa",
        "isa",
        "lcp",
        "repeats",
        "count",
        "locate",
        "mems",
        "next",
        "extract",
        "records",
        "info",
        "verify",
        "bench",
    ],
)
def test_help_has_examples(cli, command):
    assert b"Examples:\n  " in cli(*command.split(), "--help")


@pytest.mark.parametrize(
    "words",
    ["", "frob", "sa", "build a", "build a -o b --tau 0", "build a -o b --tau 1025", "info a b"],
)
def test_bad_usage_exits_with_2(cli, words):
    assert cli.error(*words.split(), status=2).startswith("sufsync: ")


def test_every_byte_value_from_standard_input(cli, suffix_array):
    text = bytes(range(256)) * 2 + b"\0" * 50
    cli("build", "-", "-o", "x", "--tau", 5, stdin=text)
    assert cli.numbers("sa", "x", "--range", ":") == suffix_array(text)


def test_files_are_joined_below_every_symbol(cli, suffix_array):
    records = [bytes(range(256)), b"", b"\0\0ab", b"\0\0ab", b""]
    for number, record in enumerate(records):
        Path(f"{number}").write_bytes(record)
    cli("build", *range(len(records)), "-o", "x")
    joined = [symbol for record in records for symbol in (-1, *record)][1:]
    assert cli.numbers("sa", "x", "--range", ":") == suffix_array(joined)
    assert json.loads(cli("info", "x", "--json"))["records"] == 5


@pytest.mark.parametrize("levels", [1, 2, 3, 4])
def test_levels_imply_the_sync_layout(cli, suffix_array, levels):
    text = random.Random(1).randbytes(300) * 9
    index = cli.index(text, "--levels", levels)
    info = json.loads(cli("info", index, "--json"))
    assert (info["layout"], info["levels"]) == ("sync", levels)
    assert cli.numbers("sa", index, "--range", ":") == suffix_array(text)


def test_an_empty_text(cli):
    index = cli.index(b"")
    assert json.loads(cli("info", index, "--json"))["n"] == 0
    assert "the text is empty" in cli.error("sa", index, 0)
    cli("verify", index, "text.txt")


def test_info(cli, example):
    info = json.loads(cli("info", example, "--json"))
    assert (info["n"], info["sigma"], info["records"], info["format_version"]) == (10, 2, 1, 4)
    assert info["bytes"] == sum(info["parts"].values()) == Path(example).stat().st_size
    assert info["bits_per_symbol"] == info["bytes"] * 8 / 10
    assert info["layout"].encode() in cli("info", example)
    assert info["packed_text_bits"] == 10
    assert info["worst_case_bound_bits"] == pytest.approx(10 - 1.442695 - 1)
    assert b"repetitive text can go below it" in cli("info", example)


def test_build_keeps_what_is_not_an_index(cli, example):
    Path("notes").write_text("mine")
    os.link("text.txt", "alias")
    assert "--force" in cli.error("build", "text.txt", "-o", "notes")
    assert "its own input" in cli.error("build", "text.txt", "-o", "alias", "--force")
    assert "missing: cannot open" in cli.error("build", "missing", "-o", example)
    assert "no/x: cannot create" in cli.error("build", "text.txt", "-o", "no/x")
    assert Path("notes").read_text() == "mine"
    assert cli.run("build", "text.txt", "-o", "notes", "--force", "--quiet").stderr == b""
    assert cli.numbers("sa", "notes", 0) == cli.numbers("sa", example, 0) == [9]
    assert sorted(os.listdir()) == ["alias", "notes", "text.sfx", "text.txt"]


def test_bad_index_files(cli, example):
    Path("cut").write_bytes(Path(example).read_bytes()[:-1])
    assert "cut: the index is cut short" in cli.error("info", "cut", "--no-check")
    assert "text.txt: not a sufsync index" in cli.error("sa", "text.txt", 0)
    assert "a\\x0ab: cannot open: No such file" in cli.error("info", "a\nb")


def test_verify(cli, example):
    assert b"every answer is right" in cli.run("verify", example, "text.txt").stderr
    for other in (b"abbabaabb", b"abbabaabbb", b"accacaacca"):
        Path("other").write_bytes(other)
        assert "another text" in cli.error("verify", example, "other")


@pytest.mark.parametrize("part", [b"isa.last", b"search.bwt.entries", b"search.text.codes"])
def test_verify_finds_wrong_answers_without_checksums(cli, part):
    index = Path(cli.index(random.Random(1).randbytes(20_000), "--tau", 4))
    data = bytearray(index.read_bytes())
    entry = data.index(part.ljust(40, b"\0"))
    start = int.from_bytes(data[entry + 40 : entry + 48], "little")
    data[start : start + 4000] = bytes(4000)
    index.write_bytes(data)
    assert "is damaged" in cli.error("verify", index)
    assert "answers wrongly" in cli.error("verify", index, "text.txt", "--no-check")


def test_bench(cli, example):
    words = ("--queries", 1000, "--threads", 2, "--backend", "scalar", "--backend", "auto")
    rows = json.loads(cli("bench", example, "--json", *words))
    assert [(row["query"], row["backend"], row["threads"], row["queries"]) for row in rows] == [
        (query, backend, 2, count)
        for query, count in (("sa", 1000), ("isa", 1000), ("count", 100))
        for backend in ("scalar", "auto")
    ]
    assert all(row["ns_per_query"] > 0 for row in rows)


def test_bench_times_a_device_apart_over_batch_sizes(cli, example):
    rows = json.loads(cli("bench", example, "--json", "--queries", 20_000, "--backend", "thrust"))
    assert [row["batch"] for row in rows] == [1000, 10_000, 20_000] * 2 + [2000]
    for row in rows:
        assert row["upload_ms"] > 0
        assert (row["resident_ns_per_query"] > 0) == (row["query"] != "count")
        assert 0 < row["transfer_ns_per_query"] + row["kernel_ns_per_query"] < row["ns_per_query"]


def test_bench_times_count_in_the_walk_layout(cli):
    index = cli.index(b"abbabaabba", "--stride=2")
    words = ("--queries", 1000, "--backend", "scalar", "--backend", "thrust")
    rows = json.loads(cli("bench", index, "--json", *words))[-2:]
    assert [(row["query"], row["backend"], row["queries"]) for row in rows] == [
        ("count", backend, 100) for backend in ("scalar", "thrust")
    ]
    assert rows[1]["kernel_ns_per_query"] > 0


def test_progress_shows_on_a_terminal_only(cli):
    Path("text").write_bytes(random.Random(1).randbytes(6_000_000))
    assert b"\r" not in cli.run("build", "text", "-o", "x").stderr
    screen, terminal = pty.openpty()
    subprocess.run([cli.path, "build", "text", "-o", "x"], stderr=terminal, check=True)
    assert b"\r[" in os.read(screen, 1 << 16)


@pytest.mark.parametrize("layout", ["--tau=5", "--prefix=wavelet", "--stride=5"])
@pytest.mark.parametrize(("kept", "other"), [("sa", "isa"), ("isa", "sa")])
def test_only_one_array(cli, layout, kept, other):
    index = cli.index(random.Random(1).randbytes(3000), layout, "--only", kept)
    assert b"every answer is right" in cli.run("verify", index, "text.txt").stderr
    assert "rebuild it without --only" in cli.error(other, index, 0)
    assert {row["query"] for row in json.loads(cli("bench", index, "--queries=9", "--json"))} == {
        kept
    }


def test_build_says_what_it_chose(cli, example):
    said = cli.run("build", "text.txt", "-o", "x", "--stride", 7).stderr
    assert said.startswith(b"x: 10 symbols of bytes, walk layout, stride 7, ")
    assert said.count(b"\n") == 1


def mapped_kibibytes(process, path):
    """The fields of /proc/PID/smaps for the file's mapping."""
    block = Path(f"/proc/{process.pid}/smaps").read_text().partition(f"{path.resolve()}\n")[2]
    return dict(re.findall(r"(\w+): +(\d+) kB", block.partition("VmFlags")[0]))


def test_a_mapped_index_is_shared_and_its_loss_is_named(cli):
    index = Path(cli.index(random.Random(1).randbytes(200_000), "--stride=2"))
    words = [cli.path, "sa", index, "--no-check", "--in-format=u32", "-i", "queries"]
    Path("queries").write_bytes(array.array("I", range(200_000)).tobytes() * 50)
    pipes = {"stdout": subprocess.PIPE, "stderr": subprocess.PIPE}
    with subprocess.Popen(words, **pipes) as first, subprocess.Popen(words, **pipes) as second:
        assert first.stdout.read(1) == second.stdout.read(1)  # Both now wait on a full pipe.
        sizes = mapped_kibibytes(first, index)
        assert int(sizes["Pss"]) <= int(sizes["Rss"]) * 0.6 > 100
        second.kill()
        os.truncate(index, 0)
        assert b"a mapped index was cut short" in first.communicate()[1]
