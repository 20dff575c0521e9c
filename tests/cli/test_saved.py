"""The folders and the folded indexes that releases saved. Never rewrite their files."""

import json
import shutil
import unicodedata
from pathlib import Path

import pytest
from formats import rows


@pytest.mark.parametrize("version", ["v1", "v2", "v3"])
def test_a_released_folder_opens_and_grows(cli, root, version):
    saved = root / "tests/saved"
    Path("shards").mkdir()
    shards = []
    for layout in ("sync", "walk"):
        shutil.copy(saved / f"{version}_{layout}.sfx", "shards")
        size = json.loads(cli("info", saved / f"{version}_{layout}.sfx", "--json"))["n"]
        shards.append({"file": f"{version}_{layout}.sfx", "n": size})
    Path("shards/manifest.json").write_text(json.dumps({"version": 1, "shards": shards}, indent=1))
    cli("add", "shards", saved / "text.fa")
    cli("build", *[saved / "text.fa"] * 3, "-o", "one.sfx")
    for name, *words in (
        ["extract"],
        ["locate", "ACG", "--strand=both"],
        ["mems", "ACGTTGCA", "--min-length=2"],
    ):
        assert cli(name, "shards", *words) == cli(name, "one.sfx", *words)


def folded_chat(line):
    text = " ".join(message["content"] for message in json.loads(line)["messages"])
    return " ".join(unicodedata.normalize("NFKC", text.casefold()).split())


# Each is a build of chats.jsonl with --field messages.content --fold --lcp. The folder also had
# --shard-size 100.
@pytest.mark.parametrize("name", ["v4_folded.sfx", "v4_folded_shards"])
def test_a_released_index_keeps_its_folding(cli, root, name):
    index, chats = root / "tests/saved" / name, root / "tests/saved/chats.jsonl"
    texts = [folded_chat(line) for line in chats.read_bytes().splitlines()]
    assert cli("extract", index).decode() == "\n".join(texts)
    assert rows(cli("records", index)) == [
        f"chat{k} {len(text.encode())}" for k, text in enumerate(texts)
    ]
    assert cli.numbers("count", index, "CAFE\u0301", "Access  Denied", "Straße") == [3, 3, 1]
    assert json.loads(cli("info", index, "--json"))["fold"] == "15.0.0"
    cli("verify", index, chats)


def test_a_released_folder_grows_with_its_flags(cli, root):
    shutil.copytree(root / "tests/saved/v4_folded_shards", "shards")
    Path("more.jsonl").write_text('{"id": "new", "messages": [{"content": "ACCESS   denied"}]}\n')
    cli("add", "shards", "more.jsonl")
    assert cli.numbers("count", "shards", "Access denied") == [4]
    assert rows(cli("records", "shards"))[-1] == "new 13"
    cli("verify", "shards", root / "tests/saved/chats.jsonl", "more.jsonl")
