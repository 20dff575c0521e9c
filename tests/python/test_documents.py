"""Documents from anywhere, and the searches of corpora and pangenomes."""

import json
import sys
import uuid
from decimal import Decimal

import numpy as np
import pyarrow
import pyarrow.feather
import pyarrow.parquet
import pytest
import sufsync

TEXTS = ["the cat", "да", "", "a cat sat", "дб"]


def contents(index):
    return [(name, list(index.extract(begin, end))) for name, begin, end in index.records()]


def test_documents_equal_the_same_jsonl(tmp_path):
    rows = [{"id": f"d{k}", "text": text} for k, text in enumerate(TEXTS)]
    (tmp_path / "c.jsonl").write_text("\n".join(map(json.dumps, rows)))
    expected = sufsync.Index.build(tmp_path / "c.jsonl", lcp=True)
    for index in (
        sufsync.Index.from_documents(iter(TEXTS), (row["id"] for row in rows), lcp=True),
        sufsync.Index.from_documents(rows, lcp=True),
    ):
        assert contents(index) == contents(expected)
        assert index.repeats(2).tolist() == expected.repeats(2).tolist()
    assert sufsync.Index.from_documents([b"a", bytearray(b"b")]).holders() == ["0", "1"]
    assert len(sufsync.Index.from_documents([])) == 0


def test_documents_of_tokens():
    index = sufsync.Index.from_documents([[1, 2], np.array([70_000, 1, 2]), (), range(1, 4)])
    assert index.count([1, 2]) == 3
    found = index.next([1, 2])
    assert (found[0].tolist(), found.ends) == ([3], 2)


@pytest.mark.parametrize(
    ("arguments", "error", "why"),
    [
        (("one text",), TypeError, "not one str"),
        ((["a", None],), TypeError, "document 1"),
        (([[1], [-1]],), ValueError, "document 1"),
        ((["a", [1]],), ValueError, "cannot hold both"),
        ((["a", "b"], ["x"]), ValueError, "more documents"),
        ((["a"], ["x", "y"]), ValueError, "more names"),
        (([{"body": "a"}],), ValueError, "'text'"),
    ],
)
def test_bad_documents(arguments, error, why):
    with pytest.raises(error, match=why):
        sufsync.Index.from_documents(*arguments)


def write_stream(table, path):
    with pyarrow.ipc.new_stream(str(path), table.schema) as writer:
        writer.write_table(table, max_chunksize=2)


@pytest.mark.parametrize(
    "write",
    [
        lambda table, path: pyarrow.parquet.write_table(table, path, row_group_size=2),
        lambda table, path: pyarrow.feather.write_feather(table, path, chunksize=2),
        write_stream,
    ],
    ids=["parquet", "arrow", "stream"],
)
def test_tables(tmp_path, write):
    ids = [[1, 2], [], [70_000], [1], [2]]
    nested = [{"body": text or None} for text in TEXTS]
    write(pyarrow.table({"text": TEXTS, "key": range(5), "ids": ids, "m": nested}), tmp_path / "t")

    def build(**flags):
        return contents(sufsync.Index.build(tmp_path / "t", **flags))

    assert build() == [(f"t:{k}", list(text.encode())) for k, text in enumerate(TEXTS)]
    assert build(field="ids", name_field="key") == [(str(k), own) for k, own in enumerate(ids)]
    with pytest.warns(UserWarning, match="row 2: its text is null"):
        assert build(field="m.body") == build()
    for field, why in [("none", "has no field"), ("key", "not a string")]:
        with pytest.raises(ValueError, match=why):
            build(field=field)
    (tmp_path / "u.jsonl").write_text('{"text": "more"}')
    assert sufsync.Index.build(tmp_path).holders("file") == ["t", "u.jsonl"]


def test_a_saved_dataset_gives_each_row_once(tmp_path):
    for split in ("train", "test"):
        folder = tmp_path / split
        folder.mkdir()
        for name in ("data-00000-of-00001.arrow", "cache-1f.arrow"):
            write_stream(pyarrow.table({"text": [f"a {split} row"]}), folder / name)
        files = [{"filename": "data-00000-of-00001.arrow"}]
        (folder / "state.json").write_text(json.dumps({"_data_files": files, "_split": None}))
        (folder / "dataset_info.json").write_text('{"description": "a row"}')
    (tmp_path / "dataset_dict.json").write_text('{"splits": ["train", "test"]}')
    assert sufsync.Index.build(tmp_path).extract() == b"a test row\na train row"
    with pytest.warns(UserWarning, match="cache-1f.arrow is a dataset's cache"):
        sufsync.Index.build(sorted(tmp_path.glob("test/*.arrow")))
    (tmp_path / "train/state.json").unlink()  # as in the cache of load_dataset
    (tmp_path / "test/notes.txt").write_text("a row")
    with pytest.warns(UserWarning, match="notes.txt is left out"):
        assert sufsync.Index.build(tmp_path).count("row") == 2
    (tmp_path / "test/data-00000-of-00001.arrow").unlink()
    with pytest.raises(ValueError, match="it lists 'data-00000-of-00001.arrow', which is not"):
        sufsync.Index.build(tmp_path)


@pytest.mark.parametrize("name", [uuid.UUID(int=7), Decimal("12.50"), 1.5])
def test_ids_that_are_neither_text_nor_whole(tmp_path, name):
    ids = pyarrow.array([name.bytes], pyarrow.uuid()) if isinstance(name, uuid.UUID) else [name]
    pyarrow.parquet.write_table(
        pyarrow.table({"text": ["a"], "id": ids, "l": [[1]]}), tmp_path / "t"
    )
    assert sufsync.Index.build(tmp_path / "t").holders() == [str(name)]
    assert sufsync.Index.from_documents([{"text": "a", "id": name}]).holders() == [str(name)]
    with pytest.warns(UserWarning, match="row 0: its name is a list"):
        assert sufsync.Index.build(tmp_path / "t", name_field="l").holders() == ["t:0"]


def test_a_table_that_is_appended_keeps_the_fields_and_gets_a_free_name(tmp_path):
    for day in "12":
        (tmp_path / day).mkdir()
        table = pyarrow.table({"text": ["no"], "body": [day], "key": [f"k{day}"], "id": ["id"]})
        pyarrow.parquet.write_table(table, tmp_path / day / "p")
    sufsync.Index.build(tmp_path / "1", field="body", name_field="key").save(tmp_path / "i")
    inputs = [tmp_path / "i", tmp_path / "2"]
    with pytest.warns(UserWarning, match="are read with field='body'"):
        index, other = sufsync.Index.build(inputs), sufsync.Index.build(inputs, name_field="id")
    assert (index.extract(), index.holders(), other.holders()) == (
        b"1\n2",
        ["k1", "k2"],
        ["k1", "id"],
    )
    assert index.holders("file") == ["p", str(tmp_path / "2/p")]


def test_a_table_without_pyarrow_names_the_extra(tmp_path, monkeypatch, cli):
    pyarrow.parquet.write_table(pyarrow.table({"text": TEXTS}), "t.parquet")
    assert "sufsync.Index.build" in cli.error("build", "t.parquet", "-o", "x")
    monkeypatch.setitem(sys.modules, "pyarrow", None)
    with pytest.raises(ImportError, match=r"sufsync\[arrow\]"):
        sufsync.Index.build("t.parquet")


def test_score():
    rows = sufsync.Index.from_documents(["ab", "abc"]).score(["bc", "", "x"])
    assert rows.dtype.names == ("pattern", "position", "length", "context", "count")
    assert rows.tolist() == [(0, 0, 0, 5, 2), (0, 1, 1, 2, 1), (2, 0, 0, 5, 0)]


@pytest.fixture
def people():
    return sufsync.Index.from_documents(["GATTACA", "GACTACA", "TGTAATC"], ["a#1", "a#2", "b#1"])


def test_tally_mismatches_and_shares(people):
    assert people.holders(by="sample") == ["a", "b"]
    rows = people.tally([b"CCC", b"GAYTACA"], by="sample", iupac=True, strand="both")
    assert rows.tolist() == [(1, 0, 2), (1, 1, 1)]
    assert people.count("GATTACA", mismatches=1) == 2
    hits = people.locate("GACTACA", mismatches=1, strand="both")
    assert hits.tolist() == [(0, "+", 1), (8, "+", 0), (16, "-", 1)]
    assert people.locate(["GACTACA"], mismatches=0)[0].dtype.names == ("position", "mismatches")
    assert people.shares(["CCGATTCC", "GGGG"], 4).tolist() == [True, False]
    with pytest.warns(UserWarning, match="iupac=True"):
        assert people.count("GAYTACA") == 0
    with pytest.raises(ValueError, match="from 0 to 6"):
        people.count("A", mismatches=7)


def test_hits_in_parts():
    index, parts = sufsync.Index.build(b"ab" * 700_000), []
    index.locate_in_parts([b"c", b"a"], lambda number, hits: parts.append((number, hits)))
    assert parts[0][0] == len(parts[0][1]) == 0
    assert len(parts) > 2
    assert np.array_equal(np.concatenate([hits for _, hits in parts]), range(0, 1_400_000, 2))
    with pytest.raises(ZeroDivisionError):
        index.locate_in_parts(b"a", lambda *_: 1 // 0)


def test_inosine_and_a_protein_against_dna():
    index = sufsync.Index.build(b"GATTACAGGCTTAACG")
    assert index.count("GAITACA", iupac=True) == 1
    with pytest.warns(UserWarning, match="pattern 1 has letters that are no bases"):
        assert index.count(["GATT", "MKFLEQ"]).tolist() == [1, 0]
