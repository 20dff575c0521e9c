"""Failing disks, limits and signals: the earlier index survives, and nothing is left behind."""

import os
import re
import resource
import signal
import subprocess
from pathlib import Path

import pytest
from generated import dna

pytestmark = pytest.mark.unsanitized

BUILD = ("build", "new.txt", "-o", "text.sfx")


@pytest.fixture
def nothing_lost(cli, example):
    Path("new.txt").write_bytes(dna(300_000))
    before = {path: path.read_bytes() for path in Path().iterdir()}
    return lambda: {path: path.read_bytes() for path in Path().iterdir()} == before


@pytest.fixture(params=[{}, {"FAULT_NO_TMPFILE": "1"}], ids=["unnamed files", "named files"])
def fault(request, build):
    library = str(build / "tests/libfaults.so")
    return lambda name: {"LD_PRELOAD": library, "FAULT": str(name), **request.param}


def limit(kind, amount):
    return lambda: resource.setrlimit(kind, (amount, amount))


@pytest.mark.parametrize(("name", "cause"), [("full", "No space left"), ("sync", "Input/output")])
def test_a_failing_disk(cli, nothing_lost, fault, name, cause):
    assert f"while saving: text.sfx: cannot write: {cause}" in cli.error(*BUILD, env=fault(name))
    assert nothing_lost()


def test_short_writes_are_completed(cli, nothing_lost, fault):
    cli(*BUILD, env=fault("short"))
    assert cli("extract", "text.sfx").strip() == dna(300_000)


def test_a_full_disk_under_answers(cli, nothing_lost, fault):
    words = ("sa", "text.sfx", "-o", "new.txt")
    assert "No space left" in cli.error(*words, stdin=b"1\n" * 5_000_000, env=fault("full"))
    assert "No space left" in cli.error("sa", "text.sfx", 0, "-o", "/dev/full")
    assert nothing_lost()


def test_a_limit_on_file_size(cli, nothing_lost):
    message = cli.error(*BUILD, preexec_fn=limit(resource.RLIMIT_FSIZE, 50_000))
    assert "while saving: text.sfx: cannot write: File too large" in message
    assert nothing_lost()


@pytest.mark.parametrize("number", [signal.SIGINT, signal.SIGTERM, signal.SIGHUP])
def test_a_signal_in_mid_write(cli, nothing_lost, fault, number):
    message = cli.error(
        *BUILD,
        env=fault(int(number)),
        status=-number,
        preexec_fn=lambda: signal.signal(number, signal.SIG_DFL),
    )
    assert message == f"sufsync: interrupted by {number.name} while saving\n"
    assert nothing_lost()


def test_a_signal_that_nohup_ignores_stays_ignored(cli, nothing_lost, fault):
    hangup = signal.SIGHUP
    cli(*BUILD, env=fault(int(hangup)), preexec_fn=lambda: signal.signal(hangup, signal.SIG_IGN))
    assert cli("extract", "text.sfx", "0:9").strip() == dna(300_000)[:9]


def test_a_kill_in_mid_write(cli, nothing_lost, fault):
    environment = fault(int(signal.SIGKILL))
    assert cli.run(*BUILD, env=environment).returncode == -signal.SIGKILL
    if "FAULT_NO_TMPFILE" in environment:
        (partial,) = Path().glob(".sufsync-*.tmp")
        assert "cut short" in cli.error("info", partial, "--no-check")
        partial.unlink()
    assert nothing_lost()


def test_ctrl_c_while_waiting_for_input(cli, nothing_lost):
    with subprocess.Popen(
        [cli.path, "build", "-", "-o", "text.sfx"],
        stdin=subprocess.PIPE,
        stderr=subprocess.PIPE,
        preexec_fn=lambda: signal.signal(signal.SIGINT, signal.SIG_DFL),
    ) as process:
        process.stdin.write(bytes(4_000_000))  # More than a pipe holds, so it has started to read.
        process.stdin.flush()
        process.send_signal(signal.SIGINT)
        assert process.stderr.read() == b"sufsync: interrupted by SIGINT while reading\n"
    assert process.returncode == -signal.SIGINT
    assert nothing_lost()


@pytest.mark.parametrize("words", ["sa --range :", "extract", "locate a", "count a", "info"])
def test_a_closed_pipe(cli, example, words):
    command, *rest = words.split()
    reader, writer = os.pipe()
    os.close(reader)
    result = subprocess.run(
        [cli.path, command, example, *rest], stdout=writer, stderr=subprocess.PIPE
    )
    os.close(writer)
    assert result.returncode == 1
    assert result.stderr == b"sufsync: standard output: cannot write: Broken pipe\n"


@pytest.mark.parametrize("threads", [1, 2, 8])
def test_every_limit_on_memory_gives_an_index_or_the_cause(cli, threads):
    Path("new.txt").write_bytes(dna(4_000_000))

    def starts(mebibytes):
        tight = limit(resource.RLIMIT_AS, mebibytes << 20)
        return cli.run("--version", preexec_fn=tight).returncode == 0

    least = next(filter(starts, range(16, 64, 4)))  # With less, the libraries cannot be loaded.
    for mebibytes in range(least, 2000, 4):
        tight = limit(resource.RLIMIT_AS, mebibytes << 20)
        result = cli.run(*BUILD, "--threads", threads, preexec_fn=tight)
        if result.returncode == 0:
            break
        assert result.returncode == 1, (mebibytes, result.stderr)
        assert re.fullmatch(rb"sufsync: .*memory.*\n", result.stderr), mebibytes
        assert os.listdir() == ["new.txt"]
    assert mebibytes > least
    cli("verify", "text.sfx", "new.txt")


def test_two_builds_at_once(cli, fault):
    texts = {name: dna(2_000_000, seed) for seed, name in enumerate("ab")}
    for name, text in texts.items():
        Path(name).write_bytes(text)
    builds = [
        subprocess.Popen([cli.path, "build", "-q", name, "-o", "x"], env=fault(""))
        for name in texts
    ]
    assert [build.wait() for build in builds] == [0, 0]
    assert cli("extract", "x").strip() in texts.values()
    assert sorted(os.listdir()) == ["a", "b", "x"]


def test_a_read_only_working_folder(cli, example, tmp_path):
    nowhere = {"cwd": "/proc", "env": {"TMPDIR": "/proc"}}  # Not even root can make a file there.
    cli("build", tmp_path / "text.txt", "-o", tmp_path / "x", **nowhere)
    assert cli.numbers("sa", tmp_path / "x", 0, **nowhere) == [9]
    assert "x: cannot create" in cli.error("build", tmp_path / "text.txt", "-o", "x", **nowhere)


@pytest.mark.parametrize("threads", [1, 2])
def test_a_signal_between_two_renames_waits_for_the_last(cli, example, fault, threads):
    for name in ("1", "2", "a", "b"):
        Path(name).write_bytes(b"abb\n" * (20_000 if name in "12" else 1))
    before = sorted(os.listdir())
    words = f"filter {example} --paired -i 1 -i 2 -o a -o b --min-length=3 --threads={threads}"
    assert cli.run(*words.split(), env=fault("rename")).returncode == -signal.SIGTERM
    assert Path("a").read_bytes() == Path("b").read_bytes() == Path("1").read_bytes()
    assert sorted(os.listdir()) == before


@pytest.mark.parametrize(("when", "written"), [("rename", 300), ("late", 0)])
def test_a_signal_leaves_all_of_dedups_files_or_none(cli, fault, when, written):
    Path("in").mkdir()
    for number in range(300):
        Path(f"in/{number}.jsonl").write_text(f'{{"text": "{number}"}}')
    cli("build", "in", "--lcp", "-o", "i")
    result = cli.run("dedup", "i", "in", "--min-length=9", "-o", "out", env=fault(when))
    assert result.returncode == -signal.SIGTERM
    assert len(os.listdir("out")) == written
