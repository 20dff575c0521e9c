"""Texts past 2^31 and 2^32 symbols. They need 12 GiB of memory and 15 GB of disk."""

import json
import mmap
from pathlib import Path

import numpy as np
import pytest
import sufsync
from generated import chromosomes, haplotypes

pytestmark = pytest.mark.slow


@pytest.fixture
def write(cli):
    def write_and_map(stretches):
        with open("text", "w+b") as file:
            file.writelines(stretches)
            file.flush()
            return mmap.mmap(file.fileno(), 0)

    yield write_and_map
    for path in Path().iterdir():
        path.unlink()


def precedes(text, a, b):
    step = 64
    while (first := text[a : a + step]) == (second := text[b : b + step]) and first:
        a, b, step = a + step, b + step, min(2 * step, 1 << 20)
    return first < second


def check_arrays(index, text):
    n = len(text)
    edges = [edge + np.arange(-50, 50) for edge in (50, 1 << 31, 1 << 32, n - 50)]
    sample = np.concatenate([*edges, np.random.default_rng(1).integers(n, size=2_000_000)])
    sample = sample[sample < n].astype(np.uint64)
    assert np.array_equal(index.isa(index.sa(sample)), sample)
    assert np.array_equal(index.sa(index.isa(sample)), sample)

    ranks = np.concatenate([sample[:10_000], index.isa(sample[:400])])
    ranks = ranks[ranks > 0]
    for a, b in zip(index.sa(ranks - 1).tolist(), index.sa(ranks).tolist(), strict=True):
        assert precedes(text, a, b)


def check_search_at_the_end(cli, index, text):
    n = len(text)
    assert cli("extract", "x", "--no-check", f"{n - 5000}:") == text[n - 5000 :] + b"\n"
    pattern = text[n - 40 :]
    expected = [text.find(pattern, 0)]
    while expected[-1] != n - 40:
        expected.append(text.find(pattern, expected[-1] + 1))
    assert index.locate(pattern).tolist() == expected
    assert cli("locate", "x", "--no-check", pattern.decode()).split()[-1] == b"%d" % (n - 40)


@pytest.mark.parametrize(("layout", "stretches"), [("walk", chromosomes), ("sync", haplotypes)])
@pytest.mark.parametrize("power", [31, 32])
def test_past_a_power_of_two(cli, write, power, layout, stretches):
    text = write(stretches((1 << power) + 3_000_001))
    cli("build", "text", "-o", "x")
    assert json.loads(cli("info", "x", "--json", "--no-check"))["layout"] == layout
    index = sufsync.Index.open("x")
    check_arrays(index, text)
    check_search_at_the_end(cli, index, text)

    words = ("sa", "x", "--no-check", index.isa(len(text) - 1), "--out-format=u32")
    if power == 31:
        assert int.from_bytes(cli(*words), "little") == len(text) - 1
    else:
        assert "does not fit in 32 bits" in cli.error(*words)


def test_a_human_sized_genome_builds_in_10_gib(cli, write):
    text = write(chromosomes(3_100_000_000))
    result, peak = cli.measure("build", "text", "-o", "x", "--memory=10G")
    assert result.returncode == 0, result.stderr
    print(result.stderr.decode())
    assert peak <= 10 << 30
    check_arrays(sufsync.Index.open("x"), text)
