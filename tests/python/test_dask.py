import gzip
import lzma
import os
import random
import signal
import threading
import time

import dask.array
import numpy as np
import pytest
import sufsync
from distributed import Client, LocalCluster
from sufsync.dask import ShardedIndex, isa, sa


@pytest.fixture(scope="module")
def client():
    options = {"host": "127.0.0.1", "dashboard_address": None, "threads_per_worker": 1}
    with LocalCluster(n_workers=3, **options) as cluster, Client(cluster) as connected:
        yield connected


def fasta(records, most, seed=1):
    rng = random.Random(seed)
    letters = (rng.randbytes(rng.randrange(most)).translate(b"ACGt" * 64) for _ in range(records))
    return b"".join(b">s%d-%d x\r\n%s\r\n" % (seed, i, text) for i, text in enumerate(letters))


def check_equal(sharded, whole):
    patterns = [b"acg", b"GATTAC", b"N", b"A\nC", whole.extract(0, 30)]
    assert len(sharded) == len(whole)
    assert sharded.count(patterns).tolist() == whole.count(patterns).tolist()
    for got, expected in zip(sharded.locate(patterns), whole.locate(patterns), strict=True):
        assert np.array_equal(got, expected)
    assert len(set(sharded.locate(b"acg", limit=7)) & set(whole.locate(b"acg"))) == 7
    assert list(sharded.count(patterns, strand="both")) == list(
        whole.count(patterns, strand="both")
    )
    assert np.array_equal(*(index.locate(b"GATT", strand="both") for index in (sharded, whole)))
    asked = [*patterns, b"", b"GATTACAGATTACA"]
    for options in ({}, {"backoff": True, "top": 3}):
        for got, expected in zip(
            sharded.next(asked, **options), whole.next(asked, **options), strict=True
        ):
            assert np.array_equal(got, expected)
            assert got.length == expected.length
    edge = sharded.starts[1]
    for span in [(0, None), (edge - 1, edge), (edge, edge), (edge - 1, edge - 1), (3, edge + 9)]:
        assert sharded.extract(*span) == whole.extract(*span)


def test_shards_equal_one_index_and_a_rerun_skips_them(client, tmp_path):
    inputs = [tmp_path / name for name in ("a.fa", "empty.fa", "b.fa.gz", "c.fa")]
    contents = (b"\n" + fasta(40, 900), b"\n", gzip.compress(fasta(30, 900, 2)), fasta(2, 50, 3))
    for path, content in zip(inputs, contents, strict=True):
        path.write_bytes(content)
    sharded = ShardedIndex.build(inputs, tmp_path / "shards", shard_size=5000)
    assert len(sharded.paths) > 4
    check_equal(ShardedIndex(tmp_path / "shards"), sufsync.Index.build(inputs))

    kept = [os.stat(path).st_mtime_ns for path in sharded.paths[1:]]
    os.remove(sharded.paths[0])
    again = ShardedIndex.build(inputs, tmp_path / "shards", shard_size=5000)
    assert [os.stat(path).st_mtime_ns for path in again.paths[1:]] == kept
    inputs[0].write_bytes(fasta(45, 900, 4))
    check_equal(
        ShardedIndex.build(inputs, tmp_path / "shards", shard_size=5000),
        sufsync.Index.build(inputs),
    )


@pytest.mark.parametrize("kind", ["jsonl", "lines", "fastq", "rows", "separator", "folder"])
def test_every_format_is_cut_between_records(client, tmp_path, kind):
    rng = random.Random(1)
    texts = ["".join(rng.choices("ACGT", k=20)) for _ in range(60)]
    rows = np.array([list(text.encode()) for text in texts], np.int64)
    path, options = tmp_path / f"a.{kind}", {}
    if kind == "folder":
        path.mkdir()
        for number, text in enumerate(texts):
            (path / f"{number:02}").write_text(text)
    elif kind in ("rows", "separator"):
        path = tmp_path / "a.npy"
        options = {"separator": 9} if kind == "separator" else {}
        np.save(
            path, np.pad(rows, [(0, 0), (0, 1)], constant_values=9).ravel() if options else rows
        )
    else:
        form = {
            "jsonl": '{"text": "%s"}\n',
            "lines": "%s\r\n",
            "fastq": "@r\n%s\n+\n" + "@" * 20 + "\n",
        }
        path.write_bytes(lzma.compress("".join(form[kind] % text for text in texts).encode()))
        options = {"format": kind}
    sharded = ShardedIndex.build(path, tmp_path / "shards", shard_size=200, quiet=True, **options)
    whole = sufsync.Index.build(path, quiet=True, **options)
    assert len(sharded.paths) > 4
    assert [list(hits) for hits in sharded.locate(texts)] == [[21 * i] for i in range(60)]
    names = [
        record.name for shard in sharded.paths for record in sufsync.Index.open(shard).records()
    ]
    assert names == [record.name for record in whole.records()]


def test_a_bad_piece_names_its_file(client, tmp_path):
    (tmp_path / "a.fa").write_bytes(fasta(9, 900) + b">x\n\x01")
    with pytest.raises(ValueError, match=r"a\.fa, line 20: control byte"):
        ShardedIndex.build(tmp_path / "a.fa", tmp_path / "shards", shard_size=1000)
    assert not (tmp_path / "shards/manifest.json").exists()


def test_arrays_of_queries(client, tmp_path):
    index = sufsync.Index.build(fasta(9, 9000))
    index.save(tmp_path / "x")
    ranks = dask.array.arange(len(index), chunks=5000)
    assert np.array_equal(sa(index, ranks).compute(), index.sa(np.arange(len(index))))
    assert (isa(tmp_path / "x", sa(index, ranks)) == ranks).all().compute()
    opened = client.run(lambda: sufsync._opened.loads)
    sa(index, ranks + 0).compute()
    after = client.run(lambda: sufsync._opened.loads)
    assert all(after[worker] - opened[worker] <= 1 for worker in after)


def test_a_rebuilt_index_gives_new_answers(client, tmp_path):
    ranks = dask.array.arange(3)
    old = sufsync.Index.build(b"abc")
    old.save(tmp_path / "x")
    kept = sa(tmp_path / "x", ranks).persist()
    assert list(kept.compute()) == [0, 1, 2]
    sufsync.Index.build(b"cba").save(tmp_path / "x")
    assert list(sa(tmp_path / "x", ranks).compute()) == [2, 1, 0]
    with pytest.raises(ValueError, match="has been replaced"):
        sa(old, ranks[:2]).compute()


def test_later_searches_load_no_shard_and_outlive_a_worker(client, tmp_path):
    (tmp_path / "a.fa").write_bytes(fasta(32, 90_000))
    sharded = ShardedIndex.build(tmp_path / "a.fa", tmp_path / "shards", shard_size=1, threads=1)
    assert len(sharded.paths) == 32
    rng = np.random.default_rng(1)
    patterns = np.frombuffer(b"ACGT", np.uint8)[rng.integers(4, size=(20_000, 9))]
    expected = sufsync.Index.build(tmp_path / "a.fa").count(patterns)

    def loads():
        return sum(client.run(lambda: sufsync._opened.loads).values())

    before = loads()
    for _ in range(4):
        assert np.array_equal(sharded.count(patterns), expected)
        assert loads() == before + 32
    victim = next(iter(client.run(os.getpid).values()))
    os.kill(victim, signal.SIGSTOP)  # so that its tasks are under way when it dies
    threading.Timer(1, os.kill, (victim, signal.SIGKILL)).start()
    assert np.array_equal(sharded.count(patterns), expected)
    client.wait_for_workers(3)


def test_a_worker_is_killed_in_mid_build(client, tmp_path):
    (tmp_path / "a.fa").write_bytes(fasta(60, 400_000))
    folder = tmp_path / "shards"
    victim = next(iter(client.run(os.getpid).values()))
    finished_at_kill = []

    def kill_after_first_shard():
        for _ in range(6000):
            if finished := list(folder.glob("*.sfx")):
                os.kill(victim, signal.SIGKILL)
                return finished_at_kill.append(len(finished))
            time.sleep(0.01)

    killer = threading.Thread(target=kill_after_first_shard)
    killer.start()
    sharded = ShardedIndex.build(tmp_path / "a.fa", folder, shard_size=1_000_000, threads=1)
    killer.join()
    assert finished_at_kill[0] < len(sharded.paths)
    check_equal(sharded, sufsync.Index.build(tmp_path / "a.fa"))
