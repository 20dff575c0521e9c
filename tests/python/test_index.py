import array
import os
import pickle
import signal
import subprocess
import sys
import time
from pathlib import Path

import numpy as np
import pytest
import sufsync

SA = [9, 5, 3, 6, 0, 8, 4, 2, 7, 1]


@pytest.fixture(params=[{"tau": 2, "levels": 3}, {"stride": 3}], ids=["sync", "walk"])
def index(request):
    return sufsync.Index.build(b"abbabaabba", **request.param)


@pytest.mark.parametrize("dtype", ["u8", "i8", "u1", "i4", ">i8", object])
def test_arrays_of_any_integer_type_and_shape(index, dtype):
    ranks = np.arange(10).astype(dtype).reshape(2, 5)
    positions = index.sa(ranks.T)
    assert positions.dtype == np.uint64
    assert positions.T.ravel().tolist() == SA
    assert index.isa(positions).tolist() == ranks.T.tolist()


def test_numbers_and_lists(index):
    assert (len(index), index.isa(7), type(index.sa(np.int8(0)))) == (10, 8, int)
    assert index.sa(range(3), backend="thrust").tolist() == SA[:3]
    assert index.sa([]).tolist() == []


@pytest.mark.parametrize("bad", [-1, 10, 2**63, 2**70])
def test_out_of_range(index, bad):
    with pytest.raises(IndexError, match=f"^rank {bad} is out of range: it must be from 0 to 9"):
        index.sa(bad)
    with pytest.raises(IndexError, match=f"^query 1: position {bad} is out"):
        index.isa([0, bad])


def test_bad_arguments(index, tmp_path):
    for floats in (1.5, [1.5], np.ones(2)):
        with pytest.raises(TypeError):
            index.sa(floats)
    for options in ({"tau": -1}, {"layout": "x"}, {"tau": 2, "stride": 2}, {"memory": "1K"}):
        with pytest.raises(ValueError, match=next(iter(options))):
            sufsync.Index.build(b"a", **options)
    for text in (np.array([-1]), np.zeros((2, 2), np.uint8)):
        with pytest.raises(ValueError, match="symbols must"):
            sufsync.Index.build(text)
    with pytest.raises(FileNotFoundError):
        sufsync.Index.open(tmp_path / "none")
    with pytest.raises(sufsync.Error, match="not a sufsync index"):
        sufsync.Index.open(__file__)
    with pytest.raises(IndexError):
        index.extract(3, 11)


def test_search(index):
    assert index.count([b"abb", "b", b"c"]).tolist() == [2, 5, 0]
    assert (index.count(b"abb"), index.ranks("abb").tolist()) == (2, [3, 5])
    assert index.locate(b"abb").tolist() == [0, 6]
    assert [hits.tolist() for hits in index.locate([b"c", b"abb"], limit=1)] == [[], [6]]
    assert (index.count([]).tolist(), index.locate([])) == ([], [])
    assert (index.extract(0, 3), index.extract()) == (b"abb", b"abbabaabba")


@pytest.mark.parametrize("dtype", ["u2", ">u4", "i8"])
def test_tokens(dtype, suffix_array):
    tokens = [50_000, 0, 7, 50_000, 0]
    index = sufsync.Index.build(np.array(tokens, dtype))
    assert index.sa(range(5)).tolist() == suffix_array(tokens)
    assert index.count([50_000, 0]) == 2
    assert index.count(np.array([[0, 7], [7, 0]])).tolist() == [1, 0]
    assert index.extract(1, 4).tolist() == tokens[1:4]


def test_files_and_records(tmp_path):
    (tmp_path / "g.fa").write_text(">a\nacgt\n>b\nGGA\n>a\n")
    with pytest.warns(UserWarning, match="duplicate record names"):
        index = sufsync.Index.build(tmp_path / "g.fa")
    assert index.record_at(index.locate("gga")[0]) == index.record("b") == ("b", 5, 8)
    assert index.extract(1, record="b") == b"GA"
    with pytest.raises(ValueError, match="ambiguous"):
        index.record("a")


def test_a_saved_index_pickles_by_path(index, tmp_path):
    with pytest.raises(pickle.PicklingError):
        pickle.dumps(index)
    index.save(tmp_path / "x")
    pickled = pickle.dumps(index)
    assert len(pickled) < 300
    assert pickle.loads(pickled) is pickle.loads(pickled)
    assert pickle.loads(pickled).sa(range(10)).tolist() == SA


def test_ctrl_c_interrupts_a_build():
    program = (
        "import os, sufsync; text = os.urandom(200_000_000); print(flush=True);"
        "sufsync.Index.build(text, threads=1); print('finished')"
    )
    pipes = {"stdout": subprocess.PIPE, "stderr": subprocess.PIPE}
    with subprocess.Popen(
        [sys.executable, "-c", program],
        preexec_fn=lambda: signal.signal(signal.SIGINT, signal.SIG_DFL),
        **pipes,
    ) as process:
        process.stdout.readline()
        time.sleep(1)
        process.send_signal(signal.SIGINT)
        out, error = process.communicate(timeout=20)
    assert (out, error.split()[-1]) == (b"", b"KeyboardInterrupt")


def test_files_regions_and_patterns(tmp_path):
    (tmp_path / "a.jsonl").write_text('{"k": 1, "body": "one two"}\n{"k": "2", "body": "two"}\n')
    index = sufsync.Index.build(tmp_path, field="body", name_field="k")
    assert index.records() == [("1", 0, 7), ("2", 8, 11)]
    assert index.info()["input_format"] == "jsonl"
    assert index.extract(*index.region("1:5-7")) == b"two"
    with pytest.warns(UserWarning, match="range of the whole text"):
        assert index.region("2:5") == (2, 5)
    (tmp_path / "p.fq").write_text("@a\ntwo\n+\nIII\n@b\n\n+\n\n")
    names, patterns = index.read_patterns(tmp_path / "p.fq")
    assert (names, index.count(patterns).tolist()) == (["a", "b"], [2, 0])


def test_strands_mems_and_next():
    index = sufsync.Index.build(b"GATTACAGATTC")
    assert index.count(["AAU", "AT"], strand="both").tolist() == [2, 4]
    assert index.locate("TC", strand="both").tolist() == [(0, "-"), (7, "-"), (10, "+")]
    assert index.mems(["TTACNGATT"], min_length=3).tolist() == [(0, 0, 4, 1), (0, 5, 9, 2)]
    assert [part.tolist() for part in index.next("A")] == [list(b"TCG"), [2, 1, 1]]
    (found,) = index.next(["CCATTC"], backoff=True, top=1)
    assert (found[0].tolist(), found.length) == ([ord("A")], 1)


def test_every_way_to_pass_a_pattern():
    index = sufsync.Index.build(memoryview(array.array("H", [300, 7, 300, 7, 44, 1])))
    spaced = np.array([300, 0, 7, 0], ">u2")
    ways = [[300, 7], (300, 7), [np.int16(300), 7], range(300, 6, -293), array.array("I", [300, 7])]
    ways += [spaced[::2], spaced.astype(object)[::2], memoryview(spaced.astype("u2"))[::2]]
    assert [index.count(way) for way in ways] == index.count(ways).tolist() == [2] * len(ways)
    rows = np.array([[300, 7], [7, 44]])
    for many in (rows, np.asfortranarray(rows), memoryview(rows), iter(rows.tolist())):
        assert index.count(many).tolist() == [2, 1]
    for bad in ([300, -1], [2**32], [[2**70]], -rows):
        with pytest.raises(ValueError, match="symbols must"):
            index.count(bad)
    with pytest.raises(TypeError):
        index.count([[1.5]])


def test_lcp_and_repeats():
    index = sufsync.Index.build(b"banana", lcp=True)
    assert (index.lcp(range(6)).tolist(), index.lcp(2)) == ([0, 1, 3, 0, 0, 2], 3)
    assert index.repeats(2).tolist() == [(0, 1, 6)]
    assert index.repeats(2, keep_first=True)["begin"].tolist() == [3]


@pytest.mark.parametrize("forks", [60, pytest.param(2000, marks=pytest.mark.slow)])
def test_forked_children_answer_and_build(forks):
    program = f"""
import os, signal, sys, numpy, sufsync
text = os.urandom(20_000)
index, ranks = sufsync.Index.build(text, stride=2), numpy.arange(len(text))
for fork in range({forks}):
    expected = index.sa(ranks, threads=4)
    if os.fork() == 0:
        signal.alarm(60)
        own = index if fork % 20 else sufsync.Index.build(text, stride=2)
        sys.exit(int((own.sa(ranks) != expected).any()))
    assert os.wait()[1] == 0
"""
    subprocess.run([sys.executable, "-c", program], check=True)


@pytest.mark.parametrize(
    "work", ["index.sa(ranks)", "index.count([b'ab'] * 999)", "sufsync.Index.build(text * 9)"]
)
def test_python_may_exit_while_a_daemon_thread_works(work):
    program = f"""
import os, threading, time, numpy, sufsync
text = os.urandom(50_000)
index, ranks = sufsync.Index.build(text, stride=2), numpy.arange(len(text))
def work(has_worked):
    while True:
        {work}
        has_worked.set()
events = [threading.Event() for _ in range(3)]
threads = [threading.Thread(target=work, args=[event], daemon=True) for event in events]
for thread in threads:
    thread.start()
assert all(event.wait(30) for event in events)
time.sleep(0.1)
assert all(thread.is_alive() for thread in threads)
"""
    for _ in range(2):
        subprocess.run([sys.executable, "-c", program], check=True, timeout=60)


def test_the_default_memory_bound_is_what_the_address_space_leaves():
    program = """
import resource, numpy, sufsync
text = numpy.random.default_rng(1).integers(0, 4, 20_000_000, numpy.uint8)
held = numpy.ones(400 << 20, numpy.uint8)
mapped = int(open("/proc/self/statm").read().split()[0]) * resource.getpagesize()
resource.setrlimit(resource.RLIMIT_AS, (mapped + (90 << 20), -1))
assert len(sufsync.Index.build(text, threads=2)) == len(text)
"""
    # glibc may otherwise reserve 64 MiB of the address space for the second thread's heap.
    environment = os.environ | {"MALLOC_ARENA_MAX": "1"}
    subprocess.run([sys.executable, "-c", program], check=True, env=environment)


@pytest.mark.parametrize("dtype", ["u1", "u2", "u4"])
@pytest.mark.parametrize("text", [[1, 2, 0, 0, 1, 2, 3], [0, 1, 2, 0], [0]])
def test_a_separator_cuts_an_array_as_it_cuts_a_file(dtype, text, tmp_path):
    np.array(text, dtype).tofile(tmp_path / "t")
    format = {"u1": "bytes", "u2": "u16", "u4": "u32"}[dtype]
    of_file = sufsync.Index.build(tmp_path / "t", format=format, separator=0)
    index = sufsync.Index.build(np.array(text, dtype), separator=0)
    assert [record[1:] for record in index.records()] == [r[1:] for r in of_file.records()]
    assert index.sa(range(len(index))).tolist() == of_file.sa(range(len(index))).tolist()


def test_ids_that_bytes_cannot_hold_get_a_warning(index):
    with pytest.warns(UserWarning, match="pattern 1 has ids above 255"):
        assert index.count([[97], [464, 2068]]).tolist() == [5, 0]


def test_records_know_their_files_and_mems_their_positions(tmp_path):
    (tmp_path / "a.fa").write_text(">c\nGATTACAGG\n")
    (tmp_path / "b.fa").write_text(">c\nCTGTAATCA\n")
    index = sufsync.Index.build([tmp_path / "a.fa", tmp_path / "b.fa"], name_by_file=True)
    assert [record.name for record in index.records()] == ["a.fa:c", "b.fa:c"]
    assert index.record_file(1) == "b.fa"
    (mem,) = index.mems("GATTACAG", 5, positions=9)
    assert (mem["count"], mem["positions"].tolist()) == (2, [(0, "+"), (10, "-")])
    assert len(index.mems("GATTACAG", 5, positions=1)[0]["positions"]) == 1

    (tmp_path / "p.json").write_text('{"seq":"GATT","id":"x"}\n')
    read = index.read_patterns([tmp_path / "p.json", tmp_path / "a.fa"], field="seq")
    assert read == (["x", "c"], [b"GATT", b"GATTACAGG"])


def test_likely_mistakes_are_named():
    with pytest.warns(UserWarning, match="index is of tokens"):
        assert sufsync.Index.build([46, 300]).count(".") == 1
    with pytest.raises(TypeError, match="paths or symbols"):
        sufsync.Index.build([b"the cat", b"the dog"])
    with pytest.raises(TypeError, match="region"):
        sufsync.Index.build(b"banana").extract("chr1:1-4")


@pytest.mark.parametrize(
    "key", ["format", "layout", "prefix", "only", "backend", "field", "name_field"]
)
def test_an_option_of_the_wrong_type_is_named(key):
    with pytest.raises(TypeError, match=f"^{key} must be a str, not int"):
        sufsync.Index.build(b"a", **{key: 5})
    with pytest.raises(TypeError, match=f"^{key} must be a str, not int"):
        sufsync.Index.from_documents([b"a"], **{key: 5})


def test_records_that_share_a_name_are_told_apart_by_number():
    index = sufsync.Index.from_documents([b"x", b"yy", b"z"], ["a", "a", "b"], quiet=True)
    with pytest.raises(ValueError, match="a#0 asks for the first"):
        index.record("a")
    assert [index.record(name) for name in ("a#0", "a#1")] == [("a", 0, 1), ("a", 2, 4)]
    assert index.record("#2") == ("b", 5, 6)
    for name in ("a#2", "a#3", "a#", "1", "#3", f"#{2**70}"):
        with pytest.raises(ValueError, match="no record named"):
            index.record(name)
    tabbed = sufsync.Index.from_documents([b"x"], ["a\tb"])
    assert tabbed.record("a\tb") == tabbed.record(r"a\x09b") == ("a\tb", 0, 1)
    for ask in (index.record, index.record_file):
        for number in (-1, 3, 2**70):
            with pytest.raises(IndexError, match=r"from 0 to 2$"):
                ask(number)


def test_the_stub_is_that_of_the_module():
    from stub import stub

    written = Path(sufsync.__file__).with_name("_core.pyi").read_text()
    assert written == stub(), "./run stub writes it again"
