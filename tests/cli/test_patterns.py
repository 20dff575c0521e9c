"""Files of patterns as people have them, and notes on searches that could not have worked."""

import gzip
import os
import pty
import subprocess
from pathlib import Path

import pytest
from formats import rows


@pytest.fixture
def h(cli):
    return cli.index(b">h\nGATTACAGGCTTAACG\n", name="h.fa")


def test_json_lines_go_by_content_against_an_index_of_them(cli):
    index = cli.index(b'{"text": "caf\\u00e9 \\"noir\\" {\\"a\\": 1}"}\n', name="c.jsonl")
    lines = [b'{"text": "caf\\u00e9 \\"no"}\n', b'{"text": "other", "x": "noir"}\n']
    Path("t.json.gz").write_bytes(gzip.compress(b"".join(lines)))
    for source in ("t.json.gz", "-"):
        assert cli.numbers("count", index, "-i", source, stdin=b"".join(lines)) == [1, 0]
        words = ("filter", index, "-i", source, "--min-length=8", "--invert")
        assert cli(*words, stdin=b"".join(lines)) == lines[1]
    assert cli.numbers("count", index, stdin=b'{"a": 1}\n') == [1]
    assert b"--field names" in cli.run(*words, stdin=b'{"question": "caf"}\n').stderr
    tokens = cli.index(b'{"text": [1, 2, 3]}\n', name="c.jsonl")
    assert cli.numbers("count", tokens, stdin=b'{"text": [2, 3]}\n') == [1]
