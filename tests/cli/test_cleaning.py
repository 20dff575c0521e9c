"""Where dedup cuts and what it drops, fields in lists, and filter of folders."""

import gzip
import json
import random
from pathlib import Path

import pytest
from formats import rows


def jsonl(items):
    return "".join(json.dumps(item) + "\n" for item in items).encode()


def cleaned(cli, texts, *flags, build=("--lcp",)):
    Path("c.jsonl").write_bytes(jsonl({"text": text} for text in texts))
    cli("build", "c.jsonl", "-o", "-".join(("c", *build)), *build)
    output = cli("dedup", "-".join(("c", *build)), "c.jsonl", "-o", "-", *flags)
    return [json.loads(line)["text"] for line in output.splitlines()]


def test_cuts_shrink_to_words_and_lines(cli):
    texts = ["one\nall rights reserved\nin 1066", "ten\nall rights reserved\nin 1999\nend"]
    words = (cli, texts, "--min-length=10")
    assert cleaned(*words)[1] == "ten999\nend"
    assert cleaned(*words, "--cut-at=word")[1] == "ten\n1999\nend"
    assert cleaned(*words, "--cut-at=line")[1] == "ten\nin 1999\nend"
    assert cleaned(*words, "--min-left=10") == cleaned(*words)
    assert cleaned(*words, "--min-left=11") == texts[:1]
    assert cleaned(cli, ["7", "8"], "--min-length=10", "--min-left=5") == ["7", "8"]


@pytest.mark.parametrize(("unit", "split"), [("word", str.split), ("line", str.splitlines)])
def test_no_word_or_line_is_broken(cli, unit, split):
    rng = random.Random(1)
    parts = ["ab", "abc", "bé", "c", " ", " ", " ", "\n", "\r\n"]
    texts = [f"{k} " + "".join(rng.choices(parts, k=60)) for k in range(200)]
    found = cleaned(cli, texts, "--min-length=9", f"--cut-at={unit}")
    assert len(found) == len(texts)
    assert sum(map(len, found)) < 0.9 * sum(map(len, texts))
    for text, own in zip(texts, found, strict=True):
        left = iter(split(text))
        assert all(piece in left for piece in split(own))


@pytest.mark.parametrize("flag", ["--stride=3", "--shard-size=20"])
def test_equal_records_are_dropped(cli, flag):
    build = (flag,)
    texts = ["Access denied.", "", "Access denied", "Access denied.", "", "x", "Access denied."]
    assert cleaned(cli, texts, "--drop-equal", build=build) == list(dict.fromkeys(texts))
    assert cleaned(cli, [[1, 2], [3], [1, 2]], "--drop-equal", build=build) == [[1, 2], [3]]


def test_flags_that_cannot_hold(cli):
    def refusal(text, *flags):
        index = cli.index(jsonl([{"text": text}]), "--lcp", name="t.jsonl")
        return cli.error("dedup", index, "t.jsonl", "-o", "-", *flags, status=2)

    assert "no words" in refusal([1], "--min-length=5", "--cut-at=word")
    assert "is for cutting" in refusal("a", "--min-length=5", "--drop-over=0.5", "--min-left=3")
    assert "--min-length is required" in refusal("a")


CHATS = [
    {"m": [{"role": "user", "content": "what is it"}, {"content": None}, {"content": "a \u00e9"}]},
    {"m": []},
    {"m": [{"role": "tool"}, {"content": ["so", "what is it\na \u00e9!"]}]},
]


def texts_of(cli, items, field, *flags):
    index = cli.index(jsonl(items), "--field", field, *flags, name="c.jsonl")
    cli("verify", index, "c.jsonl")
    return [cli("extract", index, f"#{k}").decode()[:-1] for k in range(len(items))]


def test_a_field_goes_through_lists(cli):
    assert texts_of(cli, CHATS, "m.content") == ["what is it\na é", "", "so\nwhat is it\na é!"]
    assert texts_of(cli, CHATS[:1], "m.2.content", "--name-field=m.0.role") == ["a é"]
    assert rows(cli("records", "text.sfx")) == ["user 4"]
    assert texts_of(cli, [{"a": []}, {"a": ["x", None, "y"]}], "a") == ["", "x\ny"]
    assert texts_of(cli, [{"a": ["x", "y"]}], "a.1") == ["y"]
    assert texts_of(
        cli, [{"a": [{"b": "x"}], "a.b": "y"}, {"a.b": "y", "a": [{"b": "x"}]}], "a.b"
    ) == ["y", "y"]
    parts = [{"m": [{"c": "be brief"}, {"c": [{"t": "hello"}, {"image": 1}]}]}]
    assert texts_of(cli, parts, "m.c.t") == ["be brief\nhello"]
    Path("none.jsonl").write_bytes(jsonl([{"m": {"c": {"t": []}}}]))
    cli("add", "text.sfx", "none.jsonl")
    for item, cause in [
        ({"a": {"b": [{"content": "x"}]}}, "as in 'a.b.content'"),
        ({"a": [{"c": "x"}]}, "no field 'a.b'"),
        ({"a": [{"b": "x"}, {"b": 3}]}, "not a string"),
        ({"a": {"b": ["x", 3]}}, "a list with"),
    ]:
        assert cause in cli.error("build", "-", "--field=a.b", "-o", "x", stdin=jsonl([item]))


def test_chats_are_searched_and_cut_in_place(cli):
    index = cli.index(jsonl(CHATS), "--field=m.content", "--lcp", name="c.jsonl")
    assert cli.numbers("count", index, "-i", "c.jsonl", "--field=m.content") == [2, 0, 1]
    output = cli("dedup", index, "c.jsonl", "--min-length=8", "-o", "-")
    assert output == jsonl([*CHATS[:2], {"m": [{"role": "tool"}, {"content": ["so", "!"]}]}])
    chats = [{"m": ["hello there", "my friend"]}, {"m": ["oh hello there", "my foe"]}] * 2
    index = cli.index(jsonl(chats), "--field=m", "--lcp", name="c.jsonl")
    output = cli("dedup", index, "c.jsonl", "--min-length=8", "-o", "-")
    assert output == jsonl([chats[0], {"m": ["oh ", "oe"]}])


def files_in(folder):
    return sorted(str(path.relative_to(folder)) for path in Path(folder).rglob("*.json*"))


@pytest.fixture
def days(cli):
    for name in ("day1/a.jsonl", "day1/in/b.jsonl.gz", "day2/a.jsonl"):
        Path(name).parent.mkdir(parents=True, exist_ok=True)
        lines = jsonl([{"text": "the cat sat"}, {"text": name}])
        Path(name).write_bytes(gzip.compress(lines) if name.endswith("gz") else lines)
    cli("build", "day1", "day2", "--lcp", "-o", "days.sfx")
    return "days.sfx"


def test_dedup_keeps_folders(cli, days):
    words = ("dedup", days, "day1", "day2", "--min-length=11")
    cli(*words, "-o", "some")
    cli(*words, "-o", "all", "--keep-folders")
    assert files_in("some") == ["day1/a.jsonl", "day2/a.jsonl", "in/b.jsonl.gz"]
    assert files_in("all") == ["day1/a.jsonl", "day1/in/b.jsonl.gz", "day2/a.jsonl"]


def test_filter_takes_a_folder(cli, days):
    words = ("filter", cli.index(b"a cat"), "--min-length=4", "-i", "day1")
    cat = jsonl([{"text": "the cat sat"}])
    assert cli(*words) == cat * 2
    assert b"kept 2 of 4 items" in cli.run(*words, "-o", "out").stderr
    assert files_in("out") == ["a.jsonl", "in/b.jsonl.gz"]
    assert gzip.decompress(Path("out/in/b.jsonl.gz").read_bytes()) == cat
    assert "would replace" in cli.error(*words, "-o", "day1")
    Path("day1/z.jsonl").write_text("{\n")
    assert "z.jsonl, line 1" in cli.error(*words, "-o", "failed")
    assert not Path("failed").exists()


@pytest.mark.parametrize("invert", [False, True])
def test_filter_skips_bad_lines(cli, invert):
    good = [jsonl([{"text": text}]) for text in ("my cat", "a dog")]
    lines = [b"oops\n", good[0], b'{"text": 1}\n', b"{\n", good[1], b'{"te']
    many = b"".join(lines[:-1]) * 140_000 + lines[-1]
    words = ("filter", cli.index(b"a cat"), "--min-length=4", "--skip-bad-lines")
    result = cli.run(*words, *["--invert"] * invert, stdin=many)
    assert result.stdout == good[invert] * 140_000
    assert b"420001 bad lines are skipped" in result.stderr
