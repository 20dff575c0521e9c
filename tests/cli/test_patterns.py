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
    assert "one JSON list" in cli.error(*words, stdin=b'[\n {\n  "text": "caf"}]')
    cli("build", "c.jsonl", "t.json.gz", "-o", index)
    assert cli(*words, stdin=lines[0]) == b""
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


@pytest.mark.parametrize(
    ("table", "is_noted"),
    [
        ("p1\tGATTACA\np2\tTT\n", False),
        ("name,sequence\r\np1,GATTACA\r\n\r\n,\r\np2,tt\r\n", False),
        ('\ufeffsep=;\n"Tm";"Seq (5\'-3\')";"Primer name"\n60,5;"GAT TACA";p1\n2;TT;"p2"', False),
        ("# primers, final\nGATTACA, p1,\nTT, p2,\n", False),
        ("ID,DNA\np1,GATTACA\np2,TT\n", False),
        ("id\tadapter\tsequence\np1\tAAA\tGATTACA\np2\tCCC\tTT\n", False),
        ("name,sequence,dye\np1,5'-GATTACA-3',FAM\np2,5'-TT-3',HEX\n", False),
        ("name,sequence,reverse\np1,GATTACA,\np2,TT,AAAAAAAA\n", True),
        ("p1,GATTACA\n#old,GGGGGGGG\np2,TT\n", True),
        ("gene,oligo\np1,GATTACA\np2,TT\n", True),
        ("My primers,\n,\nname,sequence\np1,GATTACA\np2,TT\n", True),
    ],
)
def test_a_table_is_named_patterns(cli, h, table, is_noted):
    result = cli.run("count", h, "--names", stdin=table.encode())
    assert rows(result.stdout) == ["p1 1", "p2 2"]
    assert (b"is read as a table" in result.stderr) == is_noted


def test_tables_that_are_ambiguous_or_broken(cli, h):
    result = cli.run("count", h, "--names", stdin=b"A,GATT\nB,\n")
    assert rows(result.stdout) == ["A 1", "B 0"] and b"taken as their names" in result.stderr
    assert cli("count", h, "--names", stdin=b"id,seq\n#1,GATT\n") == b"#1\t1\n"
    assert cli("count", h, "--names", stdin=b"seq1,GATT\nseq2,CCC\n") == b"seq1\t1\nseq2\t0\n"
    result = cli.run("count", h, stdin=b"name,sequence,base\nv,GAT[T/C]ACA,T\n")
    assert result.stdout == b"0\n" and b"no bases" in result.stderr
    assert cli("count", h, stdin=b"name,sequence\n") == b""
    assert cli.numbers("count", h, "--pattern-format=lines", stdin=b"GATT\tACA") == [1]
    for table, why in [
        (b"name,forward,reverse\np1,GATT,TGTA\n", "several columns"),
        (b"name,sequence\np1,a,GATT\n", "line 2: it has 3 cells"),
        (b"1,2\n3,4\n", "no column"),
        (b'p1,GATT\n"p2,ACA\n', "line 2: a quote"),
        (b"p1,GATT\np3,GATT\nACA\n", "line 3: the table has its sequences in column 2"),
    ]:
        assert why in cli.error("count", h, stdin=table)


def test_a_table_of_peptides_and_a_filtered_table(cli, h):
    Path("t").write_bytes(b"name,seq\np1,CCCCC\np2,GATTA\n")
    assert (
        cli("filter", h, "-i", "t", "-i", "t", "--min-length=5")
        == b"name,seq\n" + 2 * b"p2,GATTA\n"
    )
    proteins = cli.index(b">p\nMKFLEQWPAT\n", name="p.fa")
    table = b"Name\tEpitope\na\tKFLE\nc\tEQWW\n"
    assert rows(cli("count", proteins, "--names", stdin=table)) == ["a 1", "c 0"]
    table = b"label,epitope\np1,KFLE\n"
    assert rows(cli("count", proteins, "--names", stdin=table)) == ["p1 1"]
