"""A folder of shards under a bound on memory, kills, full disks, rivals and damage."""

import json
import os
import random
import re
import shutil
import signal
import subprocess
import time
from pathlib import Path

import pytest
from generated import dna

pytestmark = pytest.mark.unsanitized

LINES = ("--format=lines", "--shard-size=100K")


def lines(count, size, seed=1):
    rng = random.Random(seed)
    return b"".join(rng.randbytes(size).translate(b"etaoin s" * 32) + b"\n" for _ in range(count))


def shards(folder="shards"):
    listed = json.loads(Path(folder, "manifest.json").read_text())["shards"]
    return [Path(folder, shard["file"]) for shard in listed]


def wait_until(holds):
    for _ in range(6000):
        if holds():
            return
        time.sleep(0.01)
    pytest.fail("it never happened")


@pytest.fixture
def old(cli):
    """The records of a folder that has three shards."""
    Path("old.txt").write_bytes(lines(30, 10_000))
    Path("new.txt").write_bytes(lines(60, 10_000, 2))
    cli("build", "old.txt", "-o", "shards", *LINES)
    return cli("records", "shards")


def start(cli, *words):
    return subprocess.Popen([cli.path, *words], stdin=subprocess.PIPE, stderr=subprocess.PIPE)


@pytest.mark.parametrize("words", [("build", "-", "-o", "shards", *LINES), ("add", "shards", "-")])
def test_a_kill_leaves_the_old_index_and_a_rerun_goes_on(cli, old, words):
    text, before = lines(150, 10_000, 2), set(Path("shards").glob("*.sfx"))
    with start(cli, *words) as process:
        process.stdin.write(text[:1_400_000])
        process.stdin.flush()
        wait_until(lambda: len(set(Path("shards").glob("*.sfx")) - before) >= 3)
        assert cli("records", "shards") == old
        process.send_signal(signal.SIGKILL)
    assert cli("records", "shards") == old
    finished = {path: path.stat().st_ino for path in set(Path("shards").glob("*.sfx")) - before}
    cli(*words, stdin=text)
    assert {path: path.stat().st_ino for path in shards() if path in finished} == finished
    assert {*Path("shards").iterdir()} == {*shards(), Path("shards/manifest.json")}
    assert cli("extract", "shards").endswith(text[:-1])


def test_a_rerun_sees_a_change_that_keeps_the_size_and_the_time(cli, old):
    before, status = shards(), Path("old.txt").stat()
    text = Path("old.txt").read_bytes()
    Path("old.txt").write_bytes(text[:150_000] + b"X" + text[150_001:])
    os.utime("old.txt", ns=(status.st_atime_ns, status.st_mtime_ns))
    cli("build", "old.txt", "-o", "shards", *LINES)
    assert [a == b for a, b in zip(before, shards(), strict=True)] == [True, False, True]
    assert cli.numbers("count", "shards", "X") == [1]


@pytest.mark.parametrize("named", [{}, {"FAULT_NO_TMPFILE": "1"}])
@pytest.mark.parametrize("fault", ["full", "sync", str(int(signal.SIGTERM))])
@pytest.mark.parametrize(
    "words", [("build", "new.txt", "-o", "shards", *LINES), ("add", "shards", "new.txt")]
)
def test_a_failing_disk_changes_nothing(cli, build, old, words, fault, named):
    before = {path: path.read_bytes() for path in Path("shards").iterdir()}
    result = cli.run(
        *words, env={"LD_PRELOAD": str(build / "tests/libfaults.so"), "FAULT": fault, **named}
    )
    assert result.returncode != 0
    assert result.stderr.count(b"\n") == 1
    assert {path: path.read_bytes() for path in Path("shards").iterdir()} == before


def test_bad_input_leaves_no_folder(cli):
    Path("bad.jsonl").write_text("{\n")
    assert "line 1" in cli.error(
        "build", "bad.jsonl", "--format=jsonl", "-o", "shards", "--sharded"
    )
    assert not Path("shards").exists()


@pytest.mark.parametrize("sharded", [[], ["--sharded"]])
def test_adds_at_once_lose_nothing(cli, sharded):
    for number in range(7):
        Path(f"{number}.txt").write_text(f"word{number}")
    cli("build", "0.txt", "-o", "index", *sharded)
    adding = [start(cli, "add", "index", f"{number}.txt") for number in range(1, 7)]
    seen = []
    while any(process.poll() is None for process in adding):
        seen += cli.numbers("count", "index", "word")
    for process in adding:
        with process:
            assert process.wait() == 0
    assert seen == sorted(seen)
    assert cli.numbers("count", "index", *(f"word{number}" for number in range(7))) == [1] * 7
    assert not list(Path().rglob("*lock"))


def test_add_reads_no_old_shard(cli, old):
    kept = {path: path.read_bytes() for path in shards()}
    for path in kept:
        path.write_bytes(b"")
    cli("add", "shards", "new.txt")
    for path, content in kept.items():
        assert path.read_bytes() == b""
        path.write_bytes(content)
    cli("verify", "shards", "old.txt", "new.txt")


@pytest.mark.parametrize(
    "fault", ["missing", "another index", "damaged", "cut short", "not a sufsync"]
)
def test_a_bad_shard_is_named(cli, old, fault):
    first, bad, _ = shards()
    content = bad.read_bytes()
    bad.unlink()
    if fault == "another index":  # of the same length
        shutil.copy(first, bad)
    elif fault != "missing":
        flipped = content[:-999] + bytes([content[-999] ^ 1]) + content[-998:]
        bad.write_bytes({"damaged": flipped, "cut short": content[:-64]}.get(fault, b"text"))
    for words in (
        ["count", "shards", "e"],
        ["info", "shards", "--memory=29M"],
        ["build", "shards", "-o", "x"],
    ):
        assert re.search(f"{bad}: .*{fault}", cli.error(*words))
    cli("build", "old.txt", "-o", "shards", *LINES)
    assert bad.read_bytes() == content


@pytest.mark.parametrize(
    ("text", "said"), [("{", "is damaged"), ('{"version": 2}', "upgrade sufsync")]
)
def test_a_bad_manifest_is_named(cli, old, text, said):
    Path("shards/manifest.json").write_text(text)
    for words in (
        ["count", "shards", "e"],
        ["add", "shards", "new.txt"],
        ["build", "shards", "-o", "x"],
    ):
        assert re.search(f"shards/manifest.json .*{said}", cli.error(*words))


def within(cli, mebibytes, *words, **options):
    result, peak = cli.measure(*words, f"--memory={mebibytes}M", "--threads=2", **options)
    assert result.returncode == 0, result.stderr
    assert peak <= mebibytes << 20, words
    return result.stdout


def test_memory_bounds_a_build_from_a_pipe_and_its_queries(cli):
    text = lines(2000, 4000) + lines(300, 4000)
    Path("text").write_bytes(text)
    flags = ("--format=lines", "--lcp")
    assert "--sharded" in cli.error("build", "text", *flags, "-o", "x", "--memory=56M")
    within(cli, 56, "build", "-", *flags, "-o", "shards", "--sharded", stdin=text)
    assert 1 < len(shards()) < 8
    within(cli, 56, "dedup", "shards", "text", "--min-length=50", "-o", "clean")
    assert Path("clean").read_bytes() == lines(2000, 4000)
    within(cli, 56, "locate", "shards", "e", "t", "-o", "/dev/null")
    assert within(cli, 56, "filter", "shards", "-i", "clean", "--min-length=99") == lines(
        2000, 4000
    )
    within(cli, 56, "build", "shards", "--lcp", "-o", "again", "--sharded")
    assert re.search(
        r"shards/\S+ needs at least \d+M", cli.error("count", "shards", "e", "--memory=20M")
    )


@pytest.mark.parametrize("size", [9_000_000, 90_000_000])
def test_a_record_too_large_for_a_shard(cli, size):
    text = b">small\nACGT\n>large\n" + dna(size)
    result, peak = cli.measure(
        "build", "-", "-o", "shards", "--sharded", "--memory=48M", "--stride=1", stdin=text
    )
    assert b"the record 'large' is too large for a shard" in result.stderr
    assert peak <= 48 << 20
    assert not Path("shards/manifest.json").exists()


def test_repetitive_text_has_large_shards(cli):
    first, rng = dna(100_000), random.Random(1)
    cuts = (rng.randrange(len(first)) for _ in range(1500))
    text = b"".join(b">%d\n%sN%s\n" % (at, first[:at], first[at:]) for at in cuts)
    within(cli, 64, "build", "-", "-o", "shards", "--sharded", stdin=text)
    assert len(shards()) <= 2  # Text that does not repeat would take eight.
    assert cli.numbers("count", "shards", "N") == [1500]


@pytest.mark.slow
def test_positions_past_2_to_the_40(cli):
    record = b">r\n" + dna(1 << 20) + b"\n"
    cli(
        "build", "-", "--lcp", "-o", "large.sfx", stdin=record * 1024 + b">end\nGATTACANNNGATTACA\n"
    )
    size = json.loads(cli("info", "large.sfx", "--json"))["n"]
    Path("shards").mkdir()
    for number in range(1030):
        os.link("large.sfx", f"shards/{number}.sfx")
    listed = [{"file": f"{number}.sfx", "n": size} for number in range(1030)]
    Path("shards/manifest.json").write_text(json.dumps({"version": 1, "shards": listed}))
    end = 1030 * (size + 1) - 1
    assert end > 1 << 40
    assert json.loads(cli("info", "shards", "--json", "--no-check"))["n"] == end
    assert cli("extract", "shards", f"{end - 10}:{end}", "--no-check") == b"NNNGATTACA\n"
    assert sum(cli.numbers("count", "shards", *"ACGTN", "--no-check")) == end - (1030 * 1025 - 1)
    hits = cli("locate", "shards", "NNNGATT", "--out-format=bed", "--no-check").splitlines()
    assert (len(hits), hits[-1]) == (1030, b"end#%d\t7\t14\t0\t0\t+" % (1030 * 1025 - 1))
