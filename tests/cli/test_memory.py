import random
import re
import resource
from pathlib import Path

import pytest
from generated import HARD_TEXTS, dna

pytestmark = pytest.mark.unsanitized


def build_in_least_memory(cli, *flags):
    """Follows the refusals up to the amount that works. Returns it, and the measured peak."""
    allowed = 1
    for _ in range(5):
        words = ["build", "text", "-o", "tight", "--threads=2", f"--memory={allowed}M", *flags]
        result, peak = cli.measure(*words)
        if result.returncode == 0:
            return allowed << 20, peak
        assert not Path("tight").exists()
        allowed = int(re.search(rb"needs at least (\d+)M of memory", result.stderr)[1])
    pytest.fail("no amount was enough")


@pytest.mark.parametrize("flags", ["--stride=8", "--layout=auto"])
@pytest.mark.parametrize("kind", HARD_TEXTS)
@pytest.mark.parametrize("size", [8_000_000, pytest.param(60_000_000, marks=pytest.mark.slow)])
def test_the_least_memory_is_enough_and_is_kept(cli, size, kind, flags):
    Path("text").write_bytes(HARD_TEXTS[kind](size))
    allowed, peak = build_in_least_memory(cli, flags)
    assert peak <= allowed
    cli("build", "text", "-o", "free", flags)
    assert Path("tight").read_bytes() == Path("free").read_bytes()


def test_an_input_larger_than_the_bound_is_counted_not_held(cli):
    message = cli.error("build", "-", "-o", "x", "--memory", "50M", stdin=dna(200_000_000))
    assert 300 < int(re.search(r"at least (\d+)M of memory, and --memory", message)[1]) < 600


@pytest.mark.parametrize("flags", [[], ["--lcp"], ["--levels=4"]])
def test_repetitive_text_builds_in_less_memory_than_it_takes_packed(cli, flags):
    first, rng = dna(100_000), random.Random(1)
    with Path("text").open("wb") as file:
        for _ in range(3000):
            at = rng.randrange(len(first))
            file.write(first[:at] + b"N" + first[at:])
    allowed, peak = build_in_least_memory(cli, *flags)
    assert peak <= allowed < 300_000_000 * 3 // 8


@pytest.mark.parametrize("allowed", [4, 40])
def test_a_refusal_keeps_to_the_bound_or_near_the_programs_own_size(cli, allowed):
    Path("text").write_bytes(dna(38_000_000))
    result, peak = cli.measure("build", "text", "-o", "x", f"--memory={allowed}M")
    assert b"needs at least" in result.stderr
    assert peak <= max(allowed, 24) << 20


@pytest.mark.parametrize("layout", ["walk", "sync"])
def test_a_long_pattern_in_a_text_with_both_t_and_u(cli, layout):
    genome = dna(400_000)
    text = b">dna\n%s\n>rna\n%s\n" % (genome, genome.replace(b"T", b"U"))
    index = cli.index(text, f"--layout={layout}", name="a.fa")
    for command, expected in [("count", b"2\n"), ("mems", b"0\t0\t400000\t2\n")]:
        result, peak = cli.measure(command, index, "--strand=both", "--threads=1", stdin=genome)
        assert result.stdout == expected
        assert peak < 80 << 20


def test_a_line_that_does_not_fit_is_counted_not_held(cli):
    Path("a.jsonl").write_bytes(b'{"text": "%s"}' % dna(60 << 20))
    result, peak = cli.measure("build", "a.jsonl", "-o", "x", "--memory=4M")
    assert b"the line takes 300.1 MiB" in result.stderr
    assert peak <= 24 << 20


def test_a_limit_on_the_process_is_respected(cli):
    Path("text").write_bytes(dna(200_000_000))

    def limit():
        resource.setrlimit(resource.RLIMIT_AS, (400 << 20, 400 << 20))

    assert "memory" in cli.error("build", "text", "-o", "x", "--threads=1", preexec_fn=limit)


@pytest.mark.parametrize("size", ["8G", "8g", "1.5GiB", "900MB", "900000000"])
def test_sizes(cli, size):
    assert cli.numbers("sa", cli.index(b"ba", "--memory", size), 0) == [1]


@pytest.mark.parametrize(
    "flags",
    [
        "--memory 8X",
        "--memory -1",
        "--max-bits 0",
        "--max-bits nan",
        "--tau 4 --stride 4",
        "--levels 5",
    ],
)
def test_bad_flags(cli, flags):
    assert flags.split()[0] in cli.error("build", "text", "-o", "x", *flags.split(), status=2)
