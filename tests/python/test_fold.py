"""build --fold, against Python's unicodedata."""

import json
import random
import re
import sys
import unicodedata
from pathlib import Path

import pytest
import sufsync
from formats import rows

WHITE = re.compile("[\t-\r \x85\u1680\u2028\u2029]+")


def folded(text):
    plain = unicodedata.normalize("NFKC", unicodedata.normalize("NFKC", text).casefold())
    return WHITE.sub(" ", plain)


@pytest.fixture(scope="module")
def index():
    return sufsync.Index.from_documents(["Die  STRASSE\nzum Cafe\u0301", "ﬁn"], fold=True)


@pytest.fixture(scope="module")
def letters(index):
    """Those that Unicode had in the library's version and in Python's."""
    versions = (index.info()["fold"], unicodedata.unidata_version)
    ours, pythons = (int(version.partition(".")[0]) for version in versions)
    known = unicodedata if ours >= pythons else unicodedata.ucd_3_2_0
    every = map(chr, range(sys.maxunicode + 1))
    return [letter for letter in every if known.category(letter) not in ("Cn", "Cs", "Co")]


def test_every_letter(index, letters):
    text = "|".join(letters)
    assert index.fold(text) == folded(text)
    assert index.fold(folded(text)) == folded(text)


def test_letters_together(index, letters):
    rng = random.Random(1)
    changing = [letter for letter in letters if folded(letter) != letter]
    marks = [letter for letter in letters if unicodedata.combining(letter)]
    parts = [unicodedata.normalize("NFD", letter) for letter in letters]
    pools = [
        changing,
        marks,
        [part for part in parts if part[1:]][:1500],
        "aI \n\u0345\u0301가\u11a8",
    ]
    text = "".join(rng.choice(rng.choice(pools)) for _ in range(200_000))
    assert index.fold(text) == folded(text)
    assert index.fold(folded(text)) == folded(text)
    # A build reads it in parts, which end anywhere.
    for built in (
        sufsync.Index.build(text.encode(), fold=True),
        sufsync.Index.from_documents([text], fold=True),
    ):
        assert built.extract().decode() == folded(text)


def test_other_bytes_stay_and_many_marks_take_no_time(index):
    assert index.fold(b"A\xff\xc3  B\xe2\x82") == "a\udcff\udcc3 b\udce2\udc82"
    assert len(index.fold("x" + "\u0301\u0316" * 500_000)) == 1_000_001


def test_patterns_are_folded(index):
    assert index.extract() == "die strasse zum café\nfin".encode()
    assert index.count(["straße\t Zum CAFÉ", "FIN"]).tolist() == [1, 1]
    assert index.mems("DIE   Straße?", 5).tolist() == [(0, 0, 11, 1)]
    assert len(index.score("ẞ")) == 2
    assert index.locate("ZUM", context=5) == [("0", 12, "asse ", "zum", " caf", "+", 0)]


def test_the_command(cli):
    texts = ["All  Rights Reserved.", "ALL RIGHTS\nRESERVED.", "Über uns"]
    lines = [json.dumps({"text": text}).encode() + b"\n" for text in texts]
    Path("c.jsonl").write_bytes(b"".join(lines))
    for flags in (["-o", "one"], ["-o", "shards", "--shard-size=25"]):
        cli("build", "c.jsonl", "--fold", "--lcp", *flags)
        words = (flags[1], "c.jsonl", "--min-length=9", "-o", "-")
        assert cli("dedup", *words, "--drop-over=0.5") == lines[0] + lines[2]
        assert "cannot cut" in cli.error("dedup", *words, status=2)
        cli("verify", flags[1], "c.jsonl")
        cli("add", flags[1], "-", stdin=lines[1])
        assert cli.numbers("count", flags[1], "rights   RESERVED") == [3]
        assert rows(cli("locate", flags[1], "U\u0308BER  ", "--out-format=bed"))[0].endswith(
            "0 6 0 0 +"
        )
        assert (
            cli("filter", flags[1], "--min-length=9", stdin=b"no\nUBER\n\xc3\x9cBER UNS\n")
            == "ÜBER UNS\n".encode()
        )
        assert json.loads(cli("info", flags[1], "--json"))["fold"][0].isdigit()
    assert "needs --fold too" in cli.error("build", "one", "-o", "x", status=2)
    assert "is for text" in cli.error(
        "build", "-", "--fold", "-o", "x", stdin=b">a\nACGT\n", status=2
    )
    with pytest.raises(ValueError, match="is for text"):
        sufsync.Index.from_documents([[1, 2]], fold=True)
