"""The GPU kit, packed from the tested build with a small text. --slow runs the real one."""

import os
import re
import shutil
import subprocess
import sys

import pytest
from generated import haplotypes


@pytest.fixture(scope="module")
def packed(root, build, tmp_path_factory):
    folder = tmp_path_factory.mktemp("packed")
    fasta = b"".join(b">h\n%s\n" % letters for letters in haplotypes(200_000, 10_000))
    subprocess.run(["zstd", "-qo", folder / "h.zst"], input=fasta, check=True)
    subprocess.run(
        [root / "bench/gpu/pack.sh", build, folder / "h.zst", folder / "kit"], check=True
    )
    return folder / "kit"


@pytest.fixture
def kit(packed, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    return shutil.copytree(packed, tmp_path / "a kit: moved")


def check(kit, *words, **options):
    return subprocess.run([kit / "check", *words], capture_output=True, text=True, **options)


def replace(path, script):
    path.unlink(missing_ok=True)
    path.write_text(f"#!/bin/bash\n{script}\n")
    path.chmod(0o755)


@pytest.fixture(scope="module")
def report(packed, tmp_path_factory):
    out = tmp_path_factory.mktemp("out")
    result = check(packed, out, "builds", "queries")
    assert result.returncode == 0, result.stdout
    assert os.listdir(out) == ["report-queries-builds.md"]
    assert (out / "report-queries-builds.md").read_text() == result.stdout
    return result.stdout


def test_the_races_fill_their_tables(report):
    assert "no GPU" in report or "The GPU is" in report
    for query in ("SA", "ISA", "LCP"):
        assert len(re.findall(rf"\| {query} \| 10,000( \| [\d.,]+){{5}} \|", report)) == 2
    for query in ("`count`, 20", "`count`, 150", "`locate`, 32"):
        assert len(re.findall(rf"\| {query} letters \| 100( \| [\d.,]+){{3}} \|", report)) == 2
    assert "in the sync layout" in report and "in the walk layout" in report
    assert re.search(r"\| 1 thread \|.*\| `(thrust|cuda)`, \d+ thread", report, re.DOTALL)


@pytest.mark.skipif(os.geteuid() != 0, reason="chroot needs root")
def test_it_runs_in_an_empty_root(kit):
    subprocess.run(["chroot", kit.parent, f"/{kit.name}/check", "/out", "builds"], check=True)
    assert "no GPU" in (kit.parent / "out/report-builds.md").read_text()


def test_a_failure_a_crash_and_a_skip_are_each_named(kit):
    replace(
        kit / "bin/sufsync_tests",
        """[[ $1 == --gtest_list_tests ]] && echo A. && printf '  t%s  # x\\n' {0..23} && exit
        [[ $1 == --help ]] || for name in $(tr : ' ' <<<"${1#*=}"); do
          echo "[ RUN      ] $name"
          case $name in
            A.t0) kill -SEGV $$ ;;
            A.t1) echo "[  FAILED  ] $name (1 ms)"; exit 1 ;;
            A.t2) echo "[  SKIPPED ] $name (1 ms)" ;;
            *) echo "[       OK ] $name (1 ms)" ;;
          esac
        done""",
    )
    result = check(kit, "out", "tests")
    assert result.returncode == 1
    for line in ("`A.t0` died of signal 11.", "`A.t1` failed.", "| A | 21 | 2 | 1 | 0 |"):
        assert line in result.stdout


@pytest.mark.parametrize("status", [0, 99])
def test_the_sanitizer_wraps_tests_that_exist_and_its_verdict_counts(kit, status):
    replace(kit / "bin/gpu_race", "echo cuda")
    replace(
        kit / "compute-sanitizer",
        f"""for name in $(tr : ' ' <<<"${{6#*=}}"); do
          printf '[ RUN      ] %s\\n[       OK ] %s\\n' "$name" "$name"
        done; exit {status}""",
    )
    result = check(kit, "out", "sanitizer", env={"PATH": f".:{os.defpath}"}, cwd=kit)
    assert result.returncode == (status != 0), result.stdout
    for suite in ("OnDevice | 4", "Saved | 1", "Mutations | 1"):
        assert f"| {suite} | 0 | 0 | 0 |" in result.stdout


def test_bad_usage_and_a_broken_kit_are_refused(kit):
    assert check(kit).returncode == check(kit, "out", "everything").returncode == 2
    assert "cannot make the folder" in check(kit, kit / "check/out").stderr
    (kit / "bin/gpu_race").unlink()
    assert "cannot run" in check(kit, "out").stderr


def test_only_a_sound_report_goes_into_the_docs(root, report, tmp_path):
    page = shutil.copy(root / "docs/benchmarks.md", tmp_path / "page.md")

    def copy(text):
        (tmp_path / "report.md").write_text(text)
        command = [sys.executable, "-B", root / "bench/gpu_report.py", tmp_path / "report.md", page]
        return subprocess.run(command, capture_output=True, text=True).stderr

    with_gpu = report.replace("There is **no GPU**", "The GPU is one")
    assert copy(with_gpu.replace("\n", "\r\n")) == ""
    written = page.read_text()
    assert all(row in written for row in re.findall(r"\| (?:SA|1 thread) \|.*", report))
    assert "did not finish" in copy(with_gpu[: len(report) // 2])
    assert "did not finish" in copy(with_gpu.replace("No part failed", "The check FAILED"))
    assert "has a GPU's figures" in copy(with_gpu.replace("The GPU is", "**no GPU**"))
    assert "not a report" in copy("# Notes")
    assert page.read_text() == written
