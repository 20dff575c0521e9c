"""Edits, alignments and amplicons, from Python."""

import pytest
import sufsync

GENE = "GATTACACCGTTAGCATGCC"


@pytest.fixture(params=["file", "cluster"])
def index(request, tmp_path):
    (path := tmp_path / "g.fa").write_text(f">a\n{GENE}\n>b\nGGCATGCTAAGGTGTAATC\n")
    if request.param == "file":
        return sufsync.Index.build(path)
    sufsync.Index.build_sharded(path, tmp_path / "shards", shard_size=20, quiet=True)
    return pytest.importorskip("sufsync.dask").ShardedIndex(tmp_path / "shards")


def test_edits(index):
    assert index.count(GENE, edits="5%", strand="both") == 2
    assert index.count(GENE, edits=1, strand="both", fixed_start=12) == 1
    hits = index.locate(GENE, edits=1, strand="both")
    assert hits.dtype.names == ("position", "strand", "edits", "length")
    assert hits.tolist() == [(0, "+", 0, 20), (21, "-", 1, 19)]
    assert index.cigars(GENE, hits) == ["20=", "10=1I9="]
    assert index.cigars("GATTC", index.locate("GATTC", mismatches=1)) == ["4=1X"]
    assert index.cigars("GATT", index.locate("GATT")) == ["4="]
    assert index.tally(GENE, edits=1, strand="both").tolist() == [(0, 0, 1, 0), (0, 1, 1, 1)]
    with pytest.raises(ValueError, match="a percentage such as"):
        index.count(GENE, edits="five")


def test_amplicons(index, tmp_path):
    expected = [(0, 0, 0, 20, 0, "+"), (0, 1, 0, 19, 0, "-")]
    assert index.amplicons("GATYAC", "ggcatg").tolist() == expected
    (tmp_path / "t").write_text("x,GATTAC,GGCATG\n")
    names, forward, reverse = sufsync.Index.read_primers(tmp_path / "t")
    assert (names, index.amplicons(forward, reverse).tolist()) == (["x"], expected)
