"""Hits in context, the commonest passages, and fields in lists, from Python."""

import pyarrow.parquet
import pytest
import sufsync
from sufsync import Frequent, Passage


@pytest.fixture(params=["file", "cluster"])
def index(request, tmp_path):
    texts = [b"the cat sat. the cat ran", b"a cat\xff sat", b"the cat, the cat"]
    if request.param == "file":
        return sufsync.Index.from_documents(texts, lcp=True)
    sufsync.Index.from_documents(texts, lcp=True, folder=tmp_path / "s", shard_size=30, quiet=True)
    return pytest.importorskip("sufsync.dask").ShardedIndex(tmp_path / "s")


def test_context_and_all(index):
    assert index.locate("a cat", context=3) == [Passage("1", 0, "", "a cat", "\udcff s", "+", 0)]
    assert [len(hits) for hits in index.locate(["cat", "dog"], context=9, limit=2)] == [2, 0]
    assert index.count("t\udcff s") == 1
    assert index.tally(["the", "sat"], all=True).tolist() == [(0, 0, 2), (1, 0, 1)]


def test_frequent(index):
    assert index.frequent(5, top=1) == [Frequent(count=4, records=2, length=7, text="the cat")]


def test_tokens_are_lists():
    index = sufsync.Index.from_documents([[5, 70000, 9], [70000, 9, 1]], lcp=True)
    assert index.frequent(1) == [Frequent(2, 2, 2, [70000, 9])]
    assert index.locate([5], context=1)[0][2:5] == ([], [5], [70000])


def test_chats_in_rows_and_tables(tmp_path):
    chats = [{"m": [{"c": "hi"}, {"c": None}, {"c": "ho"}], "l": ["x", "y"]}, {"m": [], "l": []}]
    pyarrow.parquet.write_table(pyarrow.Table.from_pylist(chats), tmp_path / "c.parquet")
    for field, expected in [("m.c", b"hi\nho\n"), ("l", b"x\ny\n")]:
        assert sufsync.Index.from_documents(chats, field=field).extract() == expected
        assert sufsync.Index.build(tmp_path / "c.parquet", field=field).extract() == expected
    assert sufsync.Index.from_documents(chats[:1], field="m.2.c").extract() == b"ho"
    parts = [{"m": [{"c": "hi"}, {"c": [{"t": "ho"}]}]}]
    assert sufsync.Index.from_documents(parts, field="m.c.t").extract() == b"hi\nho"
