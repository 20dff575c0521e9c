"""A folder of shards answers byte for byte as one index does."""

import gzip
import json
import random
import shutil
from itertools import pairwise
from pathlib import Path

import pytest

LAYOUTS = ["--stride=3", "--tau=4", "--tau=6 --no-fast-search", "--stride=5 --fast-search"]


def texts(rng, alphabets, count=40):
    """Some copy from earlier ones, and some are empty."""
    made, letters = [], alphabets[0]
    for _ in range(count):
        letters = rng.choice(alphabets) if rng.random() < 0.2 else letters
        earlier = rng.choice(made or [""])
        fresh = "".join(rng.choices(letters, k=rng.choice([0, 5, 40, 90])))
        made.append(
            earlier[rng.randrange(len(earlier) + 1) :] + fresh + rng.choice(["", earlier[:30]])
        )
    return made


def write_files(rng, kind):
    """Returns the files. The file `asked` gets patterns to search them for."""
    alphabets = {"fa": ["ACGT", "ACGTN", "ACGU", "AT"], "jsonl": ["ab é", "ACGT", "aé€😀\n"]}
    own = texts(rng, alphabets.get(kind, ["\1\2\3", "\1\u0400", "\2\U00011170"]))
    lines = [
        f">p{rng.randrange(3)}#{number % 2}#c{number % 30}\n{text}\n"
        if kind == "fa"
        else json.dumps({"text": text if kind == "jsonl" else list(map(ord, text))}) + "\n"
        for number, text in enumerate(own)
    ]
    cuts = [0, *sorted(rng.sample(range(1, len(lines)), 4)), len(lines)]
    files = [f"{number}.{'fa' if kind == 'fa' else 'jsonl'}" for number in range(5)]
    for name, begin, end in zip(files, cuts, cuts[1:], strict=False):
        Path(name).write_text("".join(lines[begin:end]))
    parts = [text[rng.randrange(len(text)) :][: rng.randrange(2, 25)] for text in own if text]
    patterns = parts + [a + b for a, b in pairwise(parts)]
    Path("asked").write_text(
        "".join(
            f">{number}\n{text}\n"
            if kind == "fa"
            else json.dumps({"text": text if kind == "jsonl" else list(map(ord, text))}) + "\n"
            for number, text in enumerate(patterns)
        )
    )
    return files


def commands(kind):
    searches = ["count --names", "locate", "locate --mismatches=1 --out-format=bed", "score"]
    searches += ["tally", "tally --by=file --out-format=matrix", "tally --by=sample --summary"]
    searches += ["mems --min-length=4 --positions=9999", "next --backoff --ends", "next --top=2"]
    searches += [
        "filter --min-length=20",
        "locate --context=7",
        "tally --all --by=file --edits=15%",
    ]
    searches += ["cover --min-length=6 --by=file --summary", "windows --length=7 --holders"]
    searches += ["locate --edits=15% --out-format=paf", "tally --edits=15%", "count --edits=15%"]
    if kind == "fa":
        searches += ["score --strand=both"]
        searches += ["locate --strand=both --iupac", "mems --strand=forward --min-length=1"]
    others = [
        "records --files",
        "extract",
        "windows --length=9 --unique",
        "windows --length=5 --histogram",
        "mums --min-length=3",
        "frequent --min-length=6",
        "repeats --min-length=12",
        "repeats --min-length=5 --keep-first",
    ]
    if kind == "fa":
        others += ["extract --out-format=fasta", "extract #7 #39 3:400"]
        others += ["repeats --min-length=8 --strand=both", "amplicons ACR TG"]
    return [words + " -i asked" for words in searches] + others


def expect_equal(cli, kind, files, *flags):
    for line in commands(kind):
        name, *words = line.split()
        one, folder = cli.run(name, "one.sfx", *words), cli.run(name, "shards", *words, *flags)
        assert one.returncode == 0, one.stderr
        assert (folder.stdout, folder.stderr) == (one.stdout, one.stderr), line
    cli("verify", "shards", *files)
    if kind != "fa":
        for index in ("one.sfx", "shards"):
            cli("dedup", index, *files, "--min-length=12", "-o", f"clean-{index}")
        for name in files:
            assert (
                Path("clean-shards", name).read_bytes() == Path("clean-one.sfx", name).read_bytes()
            )


def manifest(folder="shards"):
    return json.loads(Path(folder, "manifest.json").read_text())


@pytest.mark.parametrize("kind", ["fa", "jsonl", "tokens"])
@pytest.mark.parametrize(
    "seed", [1, *(pytest.param(n, marks=pytest.mark.slow) for n in range(2, 12))]
)
def test_every_command_on_random_cuts(cli, kind, seed):
    rng = random.Random(seed)
    files = write_files(rng, kind)
    cli("build", *files, "--lcp", "-o", "one.sfx")
    cli("build", *files[:3], "--lcp", "-o", "shards", "--shard-size", rng.randrange(100, 500))
    cli("add", "shards", *files[3:])
    assert len(manifest()["shards"]) > 3
    expect_equal(cli, kind, files)

    # As the first releases wrote a folder, with shards in every layout.
    shutil.rmtree("shards")
    Path("shards").mkdir()
    shards = []
    for name in files:
        cli("build", name, "--lcp", *rng.choice(LAYOUTS).split(), "-o", f"shards/{name}.sfx")
        size = json.loads(cli("info", f"shards/{name}.sfx", "--json"))["n"]
        shards.append({"file": f"{name}.sfx", "n": size})
    Path("shards/manifest.json").write_text(json.dumps({"version": 1, "shards": shards}))
    expect_equal(cli, kind, files, "--no-check", "--memory=64M")


def test_a_folder_stands_for_its_records(cli):
    files = write_files(random.Random(1), "fa")
    cli("build", *files, "-o", "one.sfx")
    cli("build", *files, "-o", "shards", "--shard-size=1")
    assert json.loads(cli("info", "shards", "--json"))["shards"] == 40
    cli("build", "shards", "-o", "joined.sfx")
    assert Path("joined.sfx").read_bytes() == Path("one.sfx").read_bytes()
    cli("build", "shards/", "-o", "shards", "--sharded")
    [shard] = Path("shards").glob("*.sfx")
    assert shard.read_bytes() == Path("one.sfx").read_bytes()
    assert len(list(Path("shards").iterdir())) == 2


def test_a_folder_among_its_own_inputs_is_left_out(cli):
    Path("in").mkdir()
    Path("in/a.txt").write_text("abc")
    for _ in range(2):
        cli("build", "in", "-o", "in/shards", "--sharded")
        assert cli("records", "in/shards") == b"a.txt\t3\n"


def test_mixed_inputs_are_a_fact_of_the_whole(cli):
    Path("a.fa").write_text(">a\nACGT\n")
    Path("b.txt").write_text("some acgt text")
    cli("build", "a.fa", "-o", "shards", "--sharded")
    assert cli.numbers("count", "shards", "acgt", "--strand=both") == [2]
    assert b"will not be upper-cased" in cli.run("add", "shards", "b.txt").stderr
    assert cli.numbers("count", "shards", "acgt", "ACGT") == [1, 1]
    assert "not of nucleotides" in cli.error("count", "shards", "A", "--strand=both")


@pytest.mark.parametrize("sharded", [[], ["--sharded"]])
@pytest.mark.parametrize(
    "flags",
    [
        "--field=body --name-field=url --lcp",
        "--format=lines --name-by-file --tau=5 --only=sa",
        "--format=bytes --stride=7 --fast-search",
    ],
)
def test_add_keeps_the_flags_and_the_names(cli, flags, sharded):
    for day in "12":
        Path(day).mkdir()
        Path(day, "p.jsonl").write_text(f'{{"body": "day {day}", "url": "u{day}"}}\n')
    cli("build", "1", "-o", "index", *flags.split(), *sharded)
    before = cli("records", "index", "--files")
    cli("add", "index", "2")
    shutil.copy("2/p.jsonl", "2/kept")
    after = cli("records", "index", "--files")
    assert after.startswith(before)
    assert after.endswith(b"\t2/p.jsonl\n")
    cli("build", "1", "2/kept", "-o", "one.sfx", *flags.split())
    facts = [json.loads(cli("info", index, "--json")) for index in ("index", "one.sfx")]
    for key in ("n", "records", "lcp", "only", "input_format"):
        assert facts[0][key] == facts[1][key]
    for key in {"tau", "stride", "fast_search"} & {
        flag[2:].split("=")[0].replace("-", "_") for flag in flags.split()
    }:
        assert facts[0][key] == facts[1][key]


def test_add_to_a_file_is_a_build_of_all(cli):
    files = write_files(random.Random(1), "fa")
    Path("r.fq.gz").write_bytes(gzip.compress(b"@r\nACGT\n+\nIIII\n"))
    cli("build", *files, "r.fq.gz", "-o", "one.sfx", "--max-bits=30")
    cli("build", files[0], "-o", "grown.sfx", "--max-bits=30")
    cli("add", "grown.sfx", *files[1:], "r.fq.gz")
    assert Path("grown.sfx").read_bytes() == Path("one.sfx").read_bytes()


def test_empty_inputs(cli):
    Path("none.fa").write_text("")
    Path("a.fa").write_text(">a\nACGT\n")
    cli("build", "none.fa", "-o", "shards", "--sharded")
    assert cli.numbers("count", "shards", "A") == [0]
    for name in ("a.fa", "none.fa"):
        cli("add", "shards", name)
        assert cli("records", "shards") == b"a\t4\n"
    assert len(list(Path("shards").iterdir())) == 2


def test_names_stay_text_in_the_manifest(cli):
    names = ['a"\\\n.txt', "é😀.txt", "\udcff.txt"]
    for name in names:
        Path(name).write_text("abc")
    cli("build", names[0], "-o", "shards", "--sharded")
    for name in [*names[1:], names[2]]:
        cli("add", "shards", name)
    assert manifest()["names"] == [*names, names[2] + "~2"]


def test_what_a_folder_cannot_do(cli):
    Path("a.txt").write_text("one\ntwo\n")
    cli("build", "a.txt", "--format=lines", "-o", "shards", "--shard-size=1", "--lcp")
    first, last = (shard["file"] for shard in manifest()["shards"])
    for words in (["sa", "0"], ["isa", "0"], ["lcp", "0"], ["bench"]):
        assert f"shards are shards/{first} and shards/{last}" in cli.error(
            words[0], "shards", *words[1:]
        )
    assert "--sharded replaces" in cli.error("build", "a.txt", "-o", "shards")
    assert "is a file" in cli.error("build", "a.txt", "-o", "a.txt", "--sharded")
    assert "has other files" in cli.error("build", "a.txt", "-o", ".", "--sharded")
    assert "without manifest.json" in cli.error("count", ".", "a")
    assert "would replace the index" in cli.error(
        "count", "shards", "o", "-o", "shards/manifest.json"
    )
    assert "--shard-size is '0'" in cli.error(
        "build", "a.txt", "-o", "x", "--shard-size=0", status=2
    )
    Path("a.txt").write_text("one\ntwe\n")
    assert last in cli.error("verify", "shards", "a.txt")
    assert "not the inputs" in cli.error("dedup", "shards", "a.txt", "--min-length=2", "-o", "x")
