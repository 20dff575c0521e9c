"""cover, windows and mums, from Python."""

import pytest
import sufsync
from generated import dna

CORE, OWN = dna(40, 1), dna(40, 2)
FLIPPED = CORE[::-1].translate(bytes.maketrans(b"ACGT", b"TGCA"))


@pytest.fixture(params=["file", "folder", "cluster"])
def index(request, tmp_path):
    (path := tmp_path / "g.fa").write_bytes(b">a\n%sN%s\n>b\nN%s\n" % (CORE, OWN, FLIPPED))
    if request.param == "file":
        return sufsync.Index.build(path)
    folder = sufsync.Index.build_sharded(path, tmp_path / "shards", shard_size=50, quiet=True)
    if request.param == "folder":
        return folder
    return pytest.importorskip("sufsync.dask").ShardedIndex(tmp_path / "shards")


def test_cover(index):
    reads = [OWN, CORE[:30] + b"N" * 10, b"AC"]
    assert index.cover(reads, 20).tolist() == [(0, 40, 40), (1, 40, 30), (2, 2, 0)]
    assert index.cover(reads, 20, by="record")["holder"].tolist() == [0, 0, 1]
    assert index.cover(reads, 20, by="record", summary=True).tolist() == [(0, 1, 1), (1, 0, 1)]
    assert index.cover(reads, 20, spans=True, invert=True).tolist() == [(1, 30, 40), (2, 0, 2)]
    assert index.cover(reads, 20, max_count=1, min_share=0.1).tolist() == [(0, 40, 40)]
    assert index.shares(reads, 20, min_share=0.8).tolist() == [True, False, False]
    with pytest.raises(ValueError, match="needs the option by"):
        index.cover(reads, 20, best=True)


def test_windows(index):
    assert index.windows(20, CORE).tolist() == [(0, 0, 21, 2)]
    assert index.windows(20, of="b", holders=True).tolist() == [(1, 0, 1, 0), (1, 1, 22, 2)]
    assert index.windows(20, only_in="a").tolist() == [(0, 41, 81)]
    assert index.windows(20, in_=["a", "b"]).tolist() == [(0, 0, 40), (1, 1, 41)]
    assert index.window_histogram(20).tolist() == [(1, 21), (2, 21)]
    with pytest.raises(ValueError, match="this index has 'a', 'b'"):
        index.windows(20, not_in="c")


def test_mums(index, tmp_path):
    (mum,) = index.mums(plot=tmp_path / "p.svg")
    assert [mum[name].tolist() for name in mum.dtype.names] == [40, [0, 1], [0, 1], ["+", "-"]]
    assert "1 MUM<" in (tmp_path / "p.svg").read_text()
    with pytest.warns(UserWarning, match="no string of 41 symbols"):
        assert len(index.mums(41)) == 0


def test_both_strands(index):
    assert index.repeats(20, strand="both").tolist() == [(0, 0, 40), (1, 1, 41)]
    assert index.score(CORE, strand="both")[-1].tolist() == (0, 39, 39, 2, 2)
    with pytest.raises(ValueError, match="keep_first"):
        index.repeats(20, strand="both", keep_first=True)
