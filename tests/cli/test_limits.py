"""Each limit of docs/usage.md is reached, and past it comes a refusal in bounded memory."""

import subprocess
from pathlib import Path

import pytest

pytestmark = pytest.mark.unsanitized


def refusal_of_endless(cli, start, unit, *words):
    """The input never ends, so the command must stop without reading it all."""
    script = 'printf %s "$1"; yes "$2" | tr -d "\\n"'
    with subprocess.Popen(["sh", "-c", script, "-", start, unit], stdout=subprocess.PIPE) as source:
        result, peak = cli.measure(*words, stdin=source.stdout, timeout=120)
    assert result.returncode == 1
    assert peak < 300 << 20
    return result.stderr.decode()


@pytest.mark.parametrize("size", [1 << 40, (1 << 40) + 1])
def test_symbols(cli, size):
    with open("sparse", "wb") as file:
        file.truncate(size)
    assert "past the limit of 2^40 symbols" in cli.error("build", "sparse", "-o", "x", timeout=60)


def test_names(cli):
    name = "n" * 4096
    index = cli.index(f">{name} {'d' * 3_000_000}\nAC".encode(), name="a.fa")
    assert cli("extract", index, name) == b"AC\n"
    words = ("build", "-", "--format=fasta", "-o", "x")
    assert "past the limit of 4096 bytes" in refusal_of_endless(cli, ">", "n", *words)


@pytest.mark.parametrize(("start", "unit"), [("", "ab" * 50), (">p\n", "ab" * 50 + "\r")])
def test_patterns(cli, example, start, unit):
    assert cli.numbers("count", example, "-i", "-", stdin=start.encode() + b"a" * (1 << 26)) == [0]
    message = refusal_of_endless(cli, start, unit, "count", example, "-i", "-")
    assert f"past the limit of {1 << 26} bytes" in message


def test_queries(cli, example):
    assert cli.numbers("sa", example, stdin=b"0" * 64) == [9]
    assert "out of range" in refusal_of_endless(cli, "", "0", "sa", example)


@pytest.mark.parametrize("flag", ["--tau", "--stride", "--threads"])
def test_knobs(cli, flag):
    assert cli.numbers("sa", cli.index(b"ba", flag, 1024), 0) == [1]
    assert "to 1024" in cli.error("build", "text.txt", "-o", "x", flag, 1025, status=2)


def test_records_past_the_memory_are_counted_not_held(cli):
    Path("many.fa").write_bytes(b">some_long_name_of_a_read\n" * 6_000_000)
    result, peak = cli.measure("build", "many.fa", "-o", "x", "--memory", "100M")
    assert b"this build needs at least" in result.stderr
    assert peak <= 100 << 20
