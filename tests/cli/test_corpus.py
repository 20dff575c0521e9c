"""A corpus from its files to a cleaned copy, and documents scored against it."""

import bz2
import gzip
import json
import lzma
import random
import struct
from pathlib import Path

import pytest
from formats import rows, write_datatrove, write_megatron


def jsonl(*records):
    return "".join(json.dumps(record) + "\n" for record in records).encode()


def test_a_nested_field_unless_one_has_the_whole_name(cli):
    records = [
        {"a": {"b": "one", "n": 7}},
        {"a": {"b": 5}, "a.b": "two"},
        {"a.b": "three", "a": {"b": "no", "n": "x"}},
    ]
    index = cli.index(jsonl(*records), "--field=a.b", "--name-field=a.n", name="c.json")
    assert cli("extract", index) == b"one\ntwo\nthree"
    assert rows(cli("records", index)) == ["7 3", "c.json:2 3", "x 5"]
    assert "no field 'a.c'" in cli.error("build", "c.json", "--field=a.c", "-o", "x")


def test_lists_of_tokens(cli):
    records = [{"input_ids": ids} for ids in ([5, 6, 70_000], [], [5, 6])]
    index = cli.index(jsonl(*records), "--field=input_ids", name="t.jsonl")
    assert cli("extract", index) == b"5 6 70000\n\n5 6\n"
    assert cli.numbers("count", index, "-i", "t.jsonl", "--field=input_ids") == [1, 0, 2]
    cli("verify", index, "t.jsonl")
    for bad, why in [([1.5], "'1.5'"), ([-1], "'-1'"), ([2**32], "2^32"), ("a", "also bytes")]:
        Path("b.jsonl").write_bytes(jsonl({"text": [1]}, {"text": bad}))
        assert why in cli.error("build", "b.jsonl", "-o", "x")
    text = cli.index(b"abc")
    assert "has tokens" in cli.error("count", text, "-i", "t.jsonl", "--field=input_ids")


def test_bad_lines_are_skipped_and_counted(cli):
    good = jsonl({"text": "kept"})
    Path("a.jsonl").write_bytes(good + b'{"text": "cut\n[1]\n' + good + b'{"text": "\xff"}\n{}')
    assert "line 2" in cli.error("build", "a.jsonl", "-o", "x")
    said = cli.run("build", "a.jsonl", "-o", "x", "--skip-bad-lines", "--lcp").stderr
    assert b"4 bad lines are skipped; the first is a.jsonl, line 2" in said
    assert rows(cli("records", "x")) == ["a.jsonl:1 4", "a.jsonl:4 4"]
    cli("verify", "x", "a.jsonl")
    assert cli("dedup", "x", "a.jsonl", "--min-length=5", "-o", "-") == good * 2
    Path("a.jsonl.gz").write_bytes(gzip.compress(good * 9)[:-9])
    assert "cut short" in cli.error("build", "a.jsonl.gz", "-o", "x", "--skip-bad-lines")


@pytest.mark.parametrize(("dtype", "code"), [("u1", 1), ("<i4", 4), ("<i8", 5), ("<u2", 8)])
def test_megatron(cli, dtype, code):
    Path("d").mkdir()
    write_megatron("d/x", [[[31, 139], [8]], [], [[4, 31]]], dtype, code)
    for inputs in (["d"], ["d/x.bin"], ["d/x.idx", "d/x.bin"]):
        cli("build", *inputs, "-o", "m")
        assert cli("extract", "m") == b"31 139 8\n\n4 31\n"
        assert rows(cli("records", "m")) == ["x.bin:0 3", "x.bin:1 0", "x.bin:2 2"]
        cli("verify", "m", *inputs)
    assert "give d/x.bin" in cli.error("build", "d/x.idx", "-o", "m")
    assert b"x.idx is indexed too" in cli.run("build", "d", "--format=bytes", "-o", "m").stderr


def test_megatrons_files_must_agree(cli):
    write_megatron("x", [[[1, 2]], [[3]]])
    tokens, table = Path("x.bin").read_bytes(), Path("x.idx").read_bytes()
    cases = [
        (tokens[:-2], table, "x.idx gives 6"),
        (tokens, table[:-1], "cut short"),
        (tokens, table[:17] + b"\7" + table[18:], "not one of whole numbers"),
    ]
    for own_tokens, own_table, why in cases:
        Path("x.bin").write_bytes(own_tokens)
        Path("x.idx").write_bytes(own_table)
        assert why in cli.error("build", "x.bin", "-o", "m")


@pytest.mark.parametrize("kind", ["GPT-NeoX", "fairseq"])
def test_megatrons_kin_have_a_record_for_each_sequence(cli, kind):
    write_megatron("x", [[[1, 2], [3]], [[4, 70_000]]], "<u4", 4 if kind == "GPT-NeoX" else 9)
    table = Path("x.idx").read_bytes()
    count, first = (struct.pack("<Q", 1), bytes(8)) if kind == "GPT-NeoX" else (b"", b"")
    Path("x.idx").write_bytes(table[:26] + count + table[34:-24] + first)
    cli("build", "x.bin", "-o", "i")
    assert cli("extract", "i") == b"1 2\n3\n4 70000\n"
    cli("verify", "i", "x.bin")


@pytest.mark.parametrize(("dtype", "name"), [("<u2", "u16"), ("<u4", "u32")])
def test_a_folder_from_datatrove(cli, dtype, name):
    Path("d").mkdir()
    write_datatrove("d/000_a.ds", [[0x8B1F, 8], [], [3]], dtype)  # It starts as gzip does.
    write_datatrove("d/001_a.ds", [[4, 5]], dtype)
    write_datatrove("d/002_a.ds", [], dtype)
    Path("d/000_a.ds.loss").write_bytes(b"\1\1\1")
    Path("d/a.ds.metadata").write_text("gpt2|2\n5\n5 T")
    cli("build", "d", "-o", "i")
    assert cli("extract", "i") == b"35615 8\n\n3\n4 5\n"
    assert rows(cli("records", "i"))[2:] == ["000_a.ds:2 1", "001_a.ds:0 2"]
    assert f"input format      {name}" in cli("info", "i").decode()
    cli("verify", "i", "d")
    assert "give d/001_a.ds" in cli.error("build", "d/001_a.ds.index", "-o", "i")
    Path("d/001_a.ds").write_bytes(bytes(6))
    assert "it has 6 bytes, and d/001_a.ds.index gives 4" in cli.error("build", "d", "-o", "i")


def test_force_spares_the_table_of_tokens(cli):
    write_megatron("x", [[[1, 2]]])
    write_datatrove("y.ds", [[1, 2]])
    for tokens, table in [("x.bin", "x.idx"), ("y.ds", "y.ds.index")]:
        before = Path(table).read_bytes()
        assert f"describes the tokens of {tokens}" in cli.error(
            "build", tokens, "-o", table, "--force"
        )
        assert Path(table).read_bytes() == before


def without_repeats(texts, least):
    """By brute force. Each text is bytes or a tuple, and a flag says which of its symbols stay."""
    firsts, stays = {}, []
    for number, text in enumerate(texts):
        keep = [True] * len(text)
        for at in range(len(text) - least + 1):
            if firsts.setdefault(text[at : at + least], (number, at)) <= (number, at - least):
                keep[at : at + least] = [False] * least
        stays.append(keep)
    return stays


def cleaned(texts, least):
    """A letter stays unless all its bytes are repeats."""
    kept = []
    for text, stays in zip(texts, without_repeats([t.encode() for t in texts], least), strict=True):
        flags = iter(stays)
        kept.append("".join(c for c in text if sum(next(flags) for _ in c.encode())))
    return kept


def sentences(count):
    rng = random.Random(1)
    words = ["да ", "дб ", "é", '"q" ', "\\", "😀", "😁", "the cat ", "\t"]
    return ["".join(rng.choices(words, k=rng.randrange(12))) for _ in range(count)]


@pytest.mark.parametrize("ascii_only", [True, False])
def test_dedup_cuts_the_text_and_keeps_all_else(cli, ascii_only):
    texts = sentences(200)

    def line(number, text):
        written = json.dumps(text, ensure_ascii=ascii_only)
        return f' {{"n": {number}.0, "doc":{{"body" :{written} }}, "text": 1e3}}\r\n'.encode()

    index = cli.index(
        b"".join(map(line, range(200), texts)), "--lcp", "--field=doc.body", name="c.jsonl"
    )
    result = cli.run("dedup", index, "c.jsonl", "--min-length=12", "-o", "out.jsonl")
    kept = cleaned(texts, 12)
    stay = [k for k in range(200) if kept[k] or not texts[k]]
    assert Path("out.jsonl").read_bytes() == b"".join(line(k, kept[k]) for k in stay)
    sizes = [len("".join(own).encode()) for own in (texts, kept)]
    said = f"removed {sizes[0] - sizes[1]} of {sizes[0]} bytes of text: {200 - len(stay)} of 200"
    assert said in result.stderr.decode()

    whole = [k for k in range(200) if 2 * len(kept[k].encode()) >= len(texts[k].encode())]
    dropped = cli("dedup", index, "c.jsonl", "--min-length=12", "--drop-over=0.5", "-o", "-")
    assert dropped == b"".join(line(k, texts[k]) for k in whole)


def test_dedup_of_lines_and_of_tokens(cli):
    texts = sentences(100)
    index = cli.index("".join(f"{t}\n" for t in texts).encode(), "--lcp", "--format=lines")
    kept = [f"{new}\n" for new, old in zip(cleaned(texts, 9), texts, strict=True) if new or not old]
    assert cli("dedup", index, "text.txt", "--min-length=9", "-o", "-").decode() == "".join(kept)
    lists = [[1, 2, 3, 4], [1, 2, 3], [9, 2, 3, 4, 8, 1, 2, 3]]
    index = cli.index(jsonl(*({"text": ids} for ids in lists)), "--lcp", name="t.jsonl")
    expected = jsonl({"text": lists[0]}, {"text": [9, 8]})
    assert cli("dedup", index, "t.jsonl", "--min-length=3", "-o", "-") == expected


@pytest.mark.parametrize(("zeros", "left"), [(15, 15), (19, 19), (20, 10), (50, 10)])
def test_an_occurrence_that_overlaps_the_first_is_not_a_later_one(cli, zeros, left):
    index = cli.index(jsonl({"text": f"total: 1{'0' * zeros} yen"}), "--lcp", name="c.jsonl")
    expected = jsonl({"text": f"total: 1{'0' * left} yen"})
    assert cli("dedup", index, "c.jsonl", "--min-length=10", "-o", "-") == expected


@pytest.mark.parametrize(("mask", "is_noted"), [([1] * 4, True), ([1] * 9, False)])
def test_dedup_notes_a_list_that_went_with_the_tokens(cli, mask, is_noted):
    records = [{"x": float("nan"), "ids": [k, 5, 6, 7], "m": {"mask": mask}} for k in range(3)]
    index = cli.index(jsonl(*records), "--lcp", "--field=ids", name="c.jsonl")
    said = cli.run("dedup", index, "c.jsonl", "--min-length=3", "-o", "-").stderr
    assert (
        said.count(b"note") == said.count(b"line 2: its tokens are cut, but 'm.mask'") == is_noted
    )


def test_dedup_of_a_folder_keeps_each_files_compression(cli):
    codecs = {"a.jsonl.gz": gzip, "b/c.jsonl.xz": lzma, "d.jsonl.bz2": bz2}
    Path("in/b").mkdir(parents=True)
    for number, (name, codec) in enumerate(codecs.items()):
        Path("in", name).write_bytes(codec.compress(jsonl({"text": f"{number}a shared part"})))
    for number in range(300):
        Path(f"in/e{number:03}.jsonl").write_bytes(jsonl({"text": str(number)}))
    cli("build", "in", "--lcp", "-o", "i")
    cli("dedup", "i", "in", "--min-length=10", "-o", "out")
    for (name, codec), text in zip(codecs.items(), ["0a shared part", "1", "2"], strict=True):
        assert codec.decompress(Path("out", name).read_bytes()) == jsonl({"text": text})
    assert len(list(Path("out").iterdir())) == 303
    assert "would replace an input" in cli.error("dedup", "i", "in", "--min-length=10", "-o", "in")
    Path("in/e299.jsonl").write_bytes(jsonl({"text": "992"}))
    assert "other symbols" in cli.error("dedup", "i", "in", "--min-length=10", "-o", "never")
    assert not Path("never").exists()


@pytest.mark.parametrize(
    "texts", [["ab"], ["ab", "ba", "a"], ["ab", "b"], ["ab", "bc"], ["ba", "ab"]]
)
def test_dedup_refuses_other_inputs(cli, texts):
    index = cli.index(jsonl({"text": "ab"}, {"text": "ba"}), "--lcp", name="c.jsonl")
    Path("other").write_bytes(jsonl(*({"text": text} for text in texts)))
    assert "not the inputs" in cli.error("dedup", index, "other", "--min-length=2", "-o", "out")
    assert not Path("out").exists()


def test_dedup_needs_lcp_and_a_corpus(cli):
    words = ("--min-length=2", "-o", "out")
    assert "--lcp" in cli.error("dedup", cli.index(b"a\n", "--format=lines"), "text.txt", *words)
    assert "were bytes" in cli.error("dedup", cli.index(b"a\n", "--lcp"), "text.txt", *words)


def test_score_and_the_ends_of_next(cli):
    index = cli.index(jsonl(*({"text": text} for text in ("ab", "ab", "abc"))), name="c.jsonl")
    assert rows(cli("next", index, "ab", "c", "a", "--ends")) == [
        "0 99 1",
        "0 end 2",
        "1 end 1",
        "2 98 3",
    ]
    Path("q.jsonl").write_bytes(jsonl({"id": "q", "text": "abxc"}, {"id": "empty", "text": ""}))
    expected = ["q 0 0 7 3", "q 1 1 3 3", "q 2 2 3 0", "q 3 0 7 1"]
    assert rows(cli("score", index, "-i", "q.jsonl")) == expected
