import contextlib
import gzip
import json
import lzma
import os
import random
import signal
import threading
import time

import dask.array
import numpy as np
import pyarrow.parquet
import pytest
import sufsync
from distributed import Client, Event, KilledWorker, LocalCluster, get_client, worker_client
from distributed.core import Status
from formats import write_megatron
from sufsync.dask import ShardedIndex, isa, sa


@pytest.fixture(scope="module")
def client():
    options = {"host": "127.0.0.1", "dashboard_address": None, "threads_per_worker": 1}
    # An idle worker that took over a task would make the count of loads depend on timing.
    with dask.config.set({"distributed.scheduler.work-stealing": False}):
        cluster = LocalCluster(n_workers=3, **options)
    with cluster, Client(cluster) as connected:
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
            assert (got.length, got.ends) == (expected.length, expected.ends)
    loose = {"mismatches": 1, "iupac": True, "strand": "both"}
    assert sharded.count(b"GAYTACA", **loose) == whole.count(b"GAYTACA", **loose)
    assert np.array_equal(*(index.locate(b"GAYTACA", **loose) for index in (sharded, whole)))
    for by in ("record", "file", "sample"):
        assert sharded.holders(by) == whole.holders(by)
        for some in (patterns, [b"Q"]):
            assert np.array_equal(sharded.tally(some, by, **loose), whole.tally(some, by, **loose))
    assert np.array_equal(sharded.score(asked), whole.score(asked))
    assert np.array_equal(sharded.mems(asked, 3), whole.mems(asked, 3))
    assert np.array_equal(sharded.shares(asked, 8), whole.shares(asked, 8))
    assert sharded.records() == whole.records()
    edge = sharded.starts[1]
    for span in [(0, None), (edge - 1, edge), (edge, edge), (edge - 1, edge - 1), (3, edge + 9)]:
        assert sharded.extract(*span) == whole.extract(*span)


def test_shards_of_tables_and_of_tokens_in_jsonl_and_megatron(client, tmp_path):
    rng = random.Random(1)
    documents = [rng.choices(range(5), k=rng.randrange(9)) for _ in range(40)]
    pyarrow.parquet.write_table(
        pyarrow.table({"text": documents}), tmp_path / "a", row_group_size=7
    )
    (tmp_path / "b.jsonl").write_text("".join(f'{{"text": {own}}}\n' for own in documents))
    write_megatron(tmp_path / "c", [[own] for own in documents])
    inputs = [tmp_path / name for name in ("a", "b.jsonl", "c.bin", "c.idx")]
    sharded = ShardedIndex.build(inputs, tmp_path / "shards", shard_size=60)
    whole = sufsync.Index.build(inputs)
    assert len(sharded.paths) > 6
    assert (len(sharded), sharded.holders()) == (len(whole), whole.holders())
    asked = [[1], *documents[:9]]
    assert np.array_equal(sharded.score(asked), whole.score(asked))
    for got, expected in zip(*(i.next(asked, backoff=True) for i in (sharded, whole)), strict=True):
        assert (got.length, got.ends) == (expected.length, expected.ends)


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


@pytest.mark.parametrize("is_released", [False, True])
def test_adding_a_file_of_the_same_name_changes_no_shard(client, tmp_path, is_released):
    for day in "012":
        (tmp_path / day).mkdir()
        (tmp_path / day / "p.jsonl").write_text(f'{{"text": "day {day}"}}\n' * 2)

    def build(days):
        return ShardedIndex.build([tmp_path / day for day in days], tmp_path / "s", shard_size=1)

    first = build("1")
    if is_released:  # Its manifest lists no files.
        manifest = json.loads((tmp_path / "s/manifest.json").read_text())
        del manifest["files"]
        (tmp_path / "s/manifest.json").write_text(json.dumps(manifest))
    second = build("12")
    assert second.paths[:2] == first.paths
    assert second.holders("file") == ["p.jsonl", str(tmp_path / "2/p.jsonl")]
    assert build("012").paths[2:] == second.paths


def test_a_cluster_and_one_machine_share_their_folders(client, cli, tmp_path):
    inputs = [tmp_path / name for name in ("a.fa", "\udcff.fa", "c.fa")]
    for seed, path in enumerate(inputs):
        path.write_bytes(fasta(9, 900, seed))
    whole = sufsync.Index.build(inputs, lcp=True)
    ShardedIndex.build(inputs[:2], "theirs", shard_size=2000, lcp=True)
    cli("add", "theirs", inputs[2])
    cli("verify", "theirs", *inputs)
    cli("build", *inputs, "--lcp", "--shard-size=2000", "-o", "ours")
    for folder in ("theirs", "ours"):
        check_equal(ShardedIndex(folder), whole)
        assert np.array_equal(ShardedIndex(folder).repeats(8), whole.repeats(8))
    with pytest.raises(ValueError, match="a pattern is empty"):
        ShardedIndex("ours").count([b"A", b""])


def test_a_bad_part_names_its_file(client, tmp_path):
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


@pytest.fixture
def corpus(tmp_path):
    """Four shards, with one GATTACA in each. The test fails if it takes a minute."""
    (tmp_path / "a.fa").write_bytes(b"".join(b">%d\nGATTACA\n" % i for i in range(4)))
    with dask.config.set(scheduler=dask.get):
        sharded = ShardedIndex.build(tmp_path / "a.fa", tmp_path / "shards", shard_size=1)
    previous = signal.signal(signal.SIGALRM, lambda *_: pytest.fail("the search hangs"))
    signal.setitimer(signal.ITIMER_REAL, 60, 10)  # again, in case closing the cluster hangs too
    yield sharded
    signal.setitimer(signal.ITIMER_REAL, 0)
    signal.signal(signal.SIGALRM, previous)


@contextlib.contextmanager
def own_cluster(workers, processes=False, memory_limit=0):
    with (
        LocalCluster(
            n_workers=workers,
            processes=processes,
            threads_per_worker=1,
            memory_limit=memory_limit,  # With none, only the test pauses and resumes a worker.
            protocol="tcp",
            host="127.0.0.1",
            scheduler_kwargs={"dashboard": False, "dashboard_address": "127.0.0.1:0"},
        ) as cluster,
        Client(cluster) as connected,
    ):
        yield connected


def pause(client, worker):
    client.run(lambda dask_worker: setattr(dask_worker, "status", Status.paused), workers=[worker])
    while client.cluster.scheduler.workers[worker].status != Status.paused:
        time.sleep(0.01)


def test_a_search_avoids_a_paused_worker(corpus):
    with own_cluster(2) as client:
        assert corpus.count(b"GATTACA") == 4
        pause(client, min(client.nthreads()))
        assert corpus.count(b"GATTACA") == 4


def test_a_search_leaves_a_worker_that_pauses_under_it(corpus):
    with own_cluster(1) as client:
        [worker] = client.nthreads()
        gate = Event()
        busy = client.submit(gate.wait)

        def pause_and_add_a_worker():
            while len(client.processing()[worker]) < 5:
                time.sleep(0.01)
            pause(client, worker)
            gate.set()
            client.cluster.scale(2)

        while not client.processing()[worker]:
            time.sleep(0.01)
        threading.Thread(target=pause_and_add_a_worker, daemon=True).start()
        assert corpus.count(b"GATTACA") == 4
        assert busy.result()


def test_a_worker_keeps_its_shards_within_its_memory_limit(corpus, tmp_path):
    text = np.random.default_rng(1).integers(256, size=4_000_000, dtype=np.uint8)
    shard = sufsync.Index.build(text, stride=1)
    shard.save(tmp_path / "0")
    count = 600_000_000 // shard.info()["bytes"]
    for number in range(1, count):
        os.link(tmp_path / "0", tmp_path / str(number))
    shards = [{"file": str(number), "n": len(shard)} for number in range(count)]
    (tmp_path / "manifest.json").write_text(json.dumps({"version": 1, "shards": shards}))
    with own_cluster(1, processes=True, memory_limit=500_000_000) as client:
        before = client.run(os.getpid)
        for _ in range(2):
            assert ShardedIndex(tmp_path).count(b"ab") == count * shard.count(b"ab")
        assert client.run(os.getpid) == before
        assert all(client.run(lambda: len(sufsync._opened._kept)).values())


def test_a_search_makes_an_adaptive_cluster_start_a_worker(corpus):
    with own_cluster(0) as client:
        client.cluster.adapt(minimum=0, maximum=1, interval="50ms")
        assert corpus.count(b"GATTACA") == 4
        while client.nthreads():
            time.sleep(0.01)
        assert corpus.extract(0, 15) == b"GATTACA\nGATTACA"


def test_a_task_that_holds_the_only_thread_can_search(corpus):
    def search():
        first = corpus.count(b"GATTACA")
        with worker_client():
            return first, corpus.count(b"GATTACA")

    with own_cluster(1) as client:
        assert client.submit(search).result() == (4, 4)


def test_a_search_that_kills_every_worker_raises(corpus, monkeypatch):
    async def started(dask_worker):
        await dask_worker.process.running.wait()

    def die(*_):
        # A nanny never closes if its worker died before reporting that it had started.
        get_client().run(started, nanny=True)
        os.kill(os.getpid(), signal.SIGKILL)

    monkeypatch.setattr("sufsync.dask._ask", die)
    # With one worker, the tasks must outlast a time with none, and then take its successor.
    with (
        dask.config.set({"distributed.scheduler.allowed-failures": 1}),
        own_cluster(1, processes=True),
    ):
        with pytest.raises(KilledWorker):
            corpus.count(b"GATTACA")
        monkeypatch.undo()
        assert corpus.count(b"GATTACA") == 4
