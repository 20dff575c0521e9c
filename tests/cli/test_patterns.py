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


def test_inosine_fits_any_base(cli, h):
    assert cli.numbers("count", h, "GAITACA", "gaitaca", "--iupac") == [1, 1]
    assert cli.numbers("count", h, "TGTAITC", "--iupac", "--strand=both") == [1]
    assert b"with --iupac" in cli.run("count", h, "GAITACA").stderr


@pytest.mark.parametrize("command", ["count", "locate", "tally", "mems", "score", "next", "filter"])
def test_a_pattern_of_the_other_kind_gets_one_note(cli, h, command):
    def said(index, patterns):
        flags = ["--min-length=5"] if command == "filter" else []
        return cli.run(command, index, *flags, stdin=patterns).stderr

    assert said(h, b">p\nMKFLEQ\n>q\nMEEP\n").count(b" has letters that are no bases") == 1
    assert b"no bases" not in said(h, b">p\nGATNRY-\n>e\n")
    proteins = cli.index(b">p\nMKFLEQWPAT\n", name="p.fa")
    assert b"looks like DNA" in said(proteins, b"GATTACA" * 3)
    assert b"looks like DNA" not in said(proteins, b"GATTACA\n" + b"A" * 30)


@pytest.mark.parametrize("command", ["count", "locate", "tally"])
def test_one_strand_is_noted_at_a_terminal_only(cli, h, command):
    def shown(*flags):
        screen, terminal = pty.openpty()
        words = [cli.path, command, h, "GATT", *flags]
        subprocess.run(words, stdout=subprocess.DEVNULL, stderr=terminal, check=True)
        os.write(terminal, b"end")
        said = b""
        while not said.endswith(b"end"):
            said += os.read(screen, 1000)
        return said

    assert b"only the forward strand" in shown()
    assert b"strand" not in shown("--strand=forward") + cli.run(command, h, "GATT").stderr
