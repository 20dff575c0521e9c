"""Hits in context, tally --all, frequent, and answers as the lines come."""

import json
import subprocess
from pathlib import Path

import pytest
from formats import rows

TEXTS = ['the cat said "miaow"\n\tand sat', "é€ cat 😀😀", "a dog sat\u2028\x85", "cat"]


def lines_of(output):
    return [json.loads(line) for line in output.decode().splitlines()]


@pytest.fixture(params=["--stride=3", "--shard-size=30"])
def corpus(cli, request):
    lines = (json.dumps({"id": f'd"{k}', "text": text}) + "\n" for k, text in enumerate(TEXTS))
    Path("c.jsonl").write_text("".join(lines))
    cli("build", "c.jsonl", "--lcp", "-o", "c", request.param)
    return "c"


@pytest.mark.parametrize("size", [0, 1, 3, 4, 5, 8, 1000])
def test_context_stops_at_records_and_whole_letters(cli, corpus, size):
    expected = []
    for number, pattern in enumerate([b"cat", b"sat"]):
        for k, text in enumerate(map(str.encode, TEXTS)):
            if (at := text.find(pattern)) >= 0:
                before = text[max(0, at - size) : at].decode(errors="ignore")
                after = text[at + 3 :][:size].decode(errors="ignore")
                hit = {"pattern": number, "record": f'd"{k}', "offset": at}
                expected.append(hit | {"before": before, "match": pattern.decode(), "after": after})
    assert lines_of(cli("locate", corpus, "cat", "sat", "--context", size)) == expected


def test_context_of_any_bytes_tokens_and_strands(cli):
    text = bytes(range(256)) + b"mark\xed\xa0\x80\xc3"
    (hit,) = lines_of(cli("locate", cli.index(text), "mark", "--context=999"))
    assert (hit["before"] + "mark" + hit["after"]).encode(errors="surrogateescape") == text
    tokens = cli.index(b'{"text": [7, 70000, 9, 8]}\n', name="t.jsonl")
    (hit,) = lines_of(cli("locate", tokens, "9", "--context=2", "--names"))
    assert list(hit.values()) == ["0", "t.jsonl:1", 2, [7, 70000], [9], [8]]
    genome = cli.index(b">g\nCCTGTATCAA\n", name="g.fa")
    (hit,) = lines_of(cli("locate", genome, "GATTACA", "--context=1", "--edits=1", "--strand=both"))
    assert list(hit.values())[2:] == [2, "-", 1, "C", "TGTATC", "A"]
    assert "JSON" in cli.error("locate", genome, "A", "--context=1", "--out-format=bed", status=2)


def test_tally_all(cli, corpus):
    words = ("tally", corpus, "cat", "at", "--all")
    assert rows(cli(*words, "sat")) == ['0 d"0 1', '1 d"0 2', '2 d"0 1']
    assert rows(cli(*words, "--summary")) == ["0 3 3", "1 4 3"]
    assert rows(cli(*words, "😀", "--out-format=matrix")) == ['pattern d"1', "0 1", "1 1", "2 2"]
    assert cli(*words, "dog") == b""
    # These come in several batches.
    assert len(rows(cli(*words, "-i", "-", stdin=b"c\n" * 300_000 + b"sat\n"))) == 300_003


def test_frequent(cli, corpus):
    assert lines_of(cli("frequent", corpus, "--min-length=3", "--top=3")) == [
        {"count": 3, "records": 2, "length": 3, "text": " sa"},
        {"count": 3, "records": 3, "length": 3, "text": "cat"},
        {"count": 2, "records": 2, "length": 5, "text": " cat "},
    ]
    assert "--lcp" in cli.error("frequent", cli.index(b"abab"), "--min-length=2")


@pytest.mark.parametrize(
    ("command", "talk"),
    [
        ("count", [("c", "3"), ("", "0"), ("sat", "2")]),
        ("count --names --field=q", [('{"id": "x", "q": "dog"}', "x 1"), ("", "1 0")]),
        ("tally --summary", [("cat", "0 3 3"), ("dog", "1 1 1")]),
        ("filter -q --min-length=3", [("no\nmy cat", "my cat"), ("a dog", "a dog")]),
        (
            "filter -q --min-length=3",
            [('{"text": "", "x": "cat"}\n{"text": "cat"}', '{"text": "cat"}')],
        ),
        ("extract", [("#3", "cat"), ("0:3", "the")]),
    ],
)
def test_each_line_is_answered_as_it_comes(cli, corpus, command, talk):
    name, *flags = command.split()
    converse([cli.path, name, corpus, "-i", "-", "--line-buffered", *flags], talk)


def test_the_arrays_answer_as_it_comes(cli, example):
    converse([cli.path, "sa", example, "--line-buffered"], [("0", "9"), ("1", "5")])


def converse(command, talk):
    command = ["timeout", "60", *command]
    with subprocess.Popen(command, stdin=subprocess.PIPE, stdout=subprocess.PIPE) as process:
        for question, answer in talk:
            process.stdin.write(question.encode() + b"\n")
            process.stdin.flush()
            assert rows(process.stdout.readline()) == [answer]
        assert (process.communicate()[0], process.returncode) == (b"", 0)


def test_fasta_is_not_taken_a_line_at_a_time(cli):
    words = ("count", cli.index(b">g\nACGT\n", name="g.fa"), "--line-buffered")
    assert "each line is one sequence" in cli.error(*words, stdin=b">q\nAC\n")
    assert "not fasta" in cli.error(*words, "--pattern-format=fasta", status=2)
