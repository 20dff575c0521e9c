"""filter on paired reads: through pipes, interleaved, and out of step."""

import os
import subprocess
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

import pytest
from generated import dna

GENOME = dna(5000)
INSIDE, OUTSIDE = GENOME[100:160], dna(60, 2)


def read(name, letters=INSIDE):
    return b"@%s x\n%s\n+\n%s\n" % (name.encode(), letters, b"I" * len(letters))


@pytest.fixture
def words(cli):
    return ["filter", cli.index(b">h\n" + GENOME, name="h.fa"), "--min-length=31"]


@pytest.mark.parametrize("order", [(0, 1), (1, 0)])
@pytest.mark.parametrize("in_turns", [True, False])
def test_one_program_at_the_other_end_of_both_pipes(cli, words, order, in_turns):
    """It goes from one pipe to the other at each read, or only once it has finished the first."""
    count = 80_000 if in_turns else 5000
    sides = [[read(f"r{k}/{mate}") for k in range(count)] for mate in (1, 2)]
    groups = [order] if in_turns else [[side] for side in order]
    for name in ("in0", "in1", "out0", "out1"):
        os.mkfifo(name)

    def use(stem, mode, step):
        for group in groups:
            files = {side: open(f"{stem}{side}", mode) for side in group}  # noqa: SIM115
            for k in range(count):
                for side, file in files.items():
                    step(file, sides[side][k])
            for file in files.values():
                assert mode == "wb" or file.read() == b""
                file.close()

    def expect(file, record):
        assert file.read(len(record)) == record

    command = [cli.path, *words, *"--paired -i in0 -i in1 -o out0 -o out1".split()]
    with ThreadPoolExecutor() as pool:
        writer = pool.submit(use, "in", "wb", lambda file, record: file.write(record))
        reader = pool.submit(use, "out", "rb", expect)
        subprocess.run(command, timeout=60, check=True)
        writer.result(), reader.result()


def test_pairs_through_the_shells_pipes_and_standard_streams(cli, words):
    Path("1").write_bytes(b"".join(read(f"r{k}") for k in range(3000)))
    script = 'cat 1 | "$@" -q --paired -i - -i <(gzip -c 1) -o - -o /dev/fd/3 3> >(cat >&2) | cat'
    result = subprocess.run(["bash", "-c", script, "-", cli.path, *words], capture_output=True)
    assert result.stdout == Path("1").read_bytes() and result.stdout in result.stderr


@pytest.mark.parametrize(
    ("names", "agree"),
    [
        *((pair, True) for pair in ["a a", "a/1 a/2", "S.7.1 S.7.2", "a_R2 a_R1", "a:F a:R"]),
        *((pair, False) for pair in ["b/1 c/2", "a1 a2", "S.2 S.3", "a/1 a/12", "a/1 a"]),
    ],
)
def test_the_names_of_mates_must_agree(cli, words, names, agree):
    first, second = names.split()
    Path("1").write_bytes(read("x") + read(first))
    Path("2").write_bytes(read("x") + read(second))
    Path("both").write_bytes(2 * read("x") + read(first) + read(second))
    for flags in ("--paired -i 1 -i 2 -o a -o b", "--interleaved -i both -o a"):
        if not agree:
            assert f"pair 1 has the reads '{first}' and '{second}'" in cli.error(
                *words, *flags.split()
            )
            assert not Path("a").exists()
        cli(*words, *flags.split(), *([] if agree else ["--ignore-names"]))
        assert read(first) in Path("a").read_bytes()
        Path("a").unlink()


def test_interleaved_mates_stay_together_across_batches(cli, words):
    kinds = [(INSIDE, OUTSIDE), (OUTSIDE, OUTSIDE), (OUTSIDE, INSIDE)]
    pairs = [
        read(f"{k}/1", kinds[k % 3][0]) + read(f"{k}/2", kinds[k % 3][1]) for k in range(36_000)
    ]
    Path("r").write_bytes(b"".join(pairs))
    assert cli(*words, "-i", "r", "--interleaved", "--invert") == b"".join(pairs[1::3])
    assert b"--interleaved keeps" in cli.run(*words, stdin=pairs[0]).stderr
    singles = b"".join(read(f"S.{k}") for k in range(1, 5))
    assert b"--interleaved" not in cli.run(*words, stdin=singles).stderr
    assert "'z', has no mate" in cli.error(*words, "--interleaved", stdin=pairs[0] + read("z"))
    assert "choose one" in cli.error(*words, "--interleaved", "--paired", "-i", "r", status=2)


def test_filter_says_what_it_kept_and_what_could_never_match(cli, words):
    reads = read("a") + read("b", INSIDE[:30]) + read("c", b"")
    assert cli.run(*words, stdin=reads).stderr.decode().splitlines() == [
        "sufsync: note: 2 of 3 items are shorter than --min-length 31, and so can never match",
        "kept 1 of 3 items",
    ]
    assert cli.run(*words, "-q", stdin=reads).stderr == b""
    assert cli.run(*words, "--interleaved", stdin=2 * read("a")).stderr == b"kept 1 of 1 pairs\n"
    cli.index(b">h\n" + GENOME + b"\n>short\nACGT", name="h.fa")
    assert b"1 of 2 records of the index is shorter" in cli.run(*words, stdin=reads).stderr
