"""Folders of shards from Python, without Dask."""

import pickle

import numpy as np
import pyarrow.parquet
import pytest
from sufsync import Index

DOCUMENTS = [f"document {number} says {'ab' * (number % 7)}" for number in range(30)]


def expect_equal(folder, one):
    patterns = ["ab", "", "t 1", "says abab x"]
    assert folder.records() == one.records()
    assert folder.extract() == one.extract()
    assert folder.count(patterns).tolist() == one.count(patterns).tolist()
    assert np.array_equal(folder.locate("ab"), one.locate("ab"))
    assert np.array_equal(folder.mems(patterns, 2), one.mems(patterns, 2))
    assert np.array_equal(folder.repeats(6, keep_first=True), one.repeats(6, keep_first=True))


def test_documents_go_to_shards_and_more_are_added(tmp_path):
    first = Index.from_documents(iter(DOCUMENTS[:20]), folder=tmp_path, shard_size=100, lcp=True)
    pickled = pickle.dumps(first)
    assert len(pickle.loads(pickled)) == len(first)
    Index.add_documents(tmp_path, DOCUMENTS[20:])
    grown = Index.open(tmp_path, memory="64M")
    expect_equal(grown, Index.from_documents(DOCUMENTS, lcp=True))
    assert grown.shards()[: len(first.shards())] == first.shards()
    assert grown.info()["shards"] == len(grown.shards()) > len(first.shards()) > 3
    with pytest.raises(ValueError, match="has been replaced"):
        pickle.loads(pickled)
    with pytest.raises(ValueError, match="folder of shards"):
        grown.sa(0)


@pytest.mark.parametrize("is_folder", [False, True])
def test_tables_and_files_are_added_with_the_first_flags(tmp_path, is_folder):
    inputs = [tmp_path / name for name in ("a.parquet", "b.jsonl", "c.parquet")]
    for path, own in ((inputs[0], DOCUMENTS[:10]), (inputs[2], DOCUMENTS[20:])):
        pyarrow.parquet.write_table(pyarrow.table({"body": own}), path)
    inputs[1].write_text("".join(f'{{"body": "{text}"}}\n' for text in DOCUMENTS[10:20]))
    flags = {"field": "body", "lcp": True, "quiet": True}
    if is_folder:
        Index.build_sharded(inputs[0], tmp_path / "index", shard_size="0.1K", **flags)
    else:
        Index.build(inputs[0], **flags).save(tmp_path / "index")
    Index.add(tmp_path / "index", inputs[1:], quiet=True)
    expect_equal(Index.open(tmp_path / "index"), Index.build(inputs, **flags))


def test_a_failed_add_changes_nothing_and_holds_no_lock(tmp_path):
    Index.from_documents(DOCUMENTS, folder=tmp_path)
    with pytest.raises(ValueError, match="cannot hold both") as kept:
        Index.add_documents(tmp_path, ["text", [1, 70000]])
    with pytest.raises(TypeError, match="own flags"):
        Index.add_documents(tmp_path, ["text"], lcp=True)
    Index.add_documents(tmp_path, ["more"])
    assert len(Index.open(tmp_path).records()) == len(DOCUMENTS) + 1, kept
