import os
import re
import shutil
import subprocess
import sys

import pytest


def run(*command, **options):
    return subprocess.run(command, check=True, stdout=subprocess.PIPE, text=True, **options).stdout


def check_output(source, printed):
    assert printed.split() == " ".join(re.findall(r" prints: (.*)", source.read_text())).split()


def check_examples(root, folder, option):
    run(
        "cmake",
        "-S",
        root / "examples",
        "-B",
        folder,
        "-G",
        "Ninja",
        option,
        "-DSUFSYNC_CUDA=OFF",
    )
    run("cmake", "--build", folder, "--parallel", str(os.cpu_count()))
    for source in (root / "examples").glob("*.cpp"):
        check_output(source, run(folder / source.stem, cwd=folder))


def test_the_installed_package_works_after_a_move(root, build, tmp_path):
    run("cmake", "--install", build, "--prefix", tmp_path / "first")
    prefix = (tmp_path / "first").rename(tmp_path / "moved")
    folder = tmp_path / "outside"
    check_examples(root, folder, f"-DCMAKE_PREFIX_PATH={prefix}")
    assert run(prefix / "bin/sufsync", "sa", folder / "banana.sfx", "0") == "5\n"


@pytest.mark.slow
def test_add_subdirectory(root, tmp_path):
    check_examples(root, tmp_path, f"-DSUFSYNC_SOURCE={root}")


def test_wide_objects_share_no_function_with_the_rest(build):
    """The linker may keep any copy of a shared function, even one that an old CPU cannot run."""
    objects = list(build.glob("simd/CMakeFiles/sufsync_*.dir/*routines.cpp.o"))
    assert objects
    for path in objects:
        namespace = "::" + path.parent.stem.removeprefix("sufsync_") + "::"
        functions = re.findall(r" [TW] (.*)", run("nm", "--demangle", path))
        assert functions
        assert [name for name in functions if namespace not in name] == []


@pytest.mark.parametrize("name", ["arrays.py", "ngrams.py"])
def test_python_examples(root, name):
    check_output(root / "examples" / name, run(sys.executable, root / "examples" / name))


def configure(root, folder, *options, **more):
    result = subprocess.run(
        ["cmake", "-S", root, "-B", folder, *options], capture_output=True, text=True, **more
    )
    return result.returncode, " ".join(result.stderr.split())


def test_all_that_is_missing_is_named_at_once(root, tmp_path):
    hidden = [f"-DCMAKE_DISABLE_FIND_PACKAGE_{name}=ON" for name in ("TBB", "simdjson")]
    status, said = configure(root, tmp_path / "a", *hidden)
    assert (status, said.count("CMake Error")) == (1, 1)
    assert "apt-get install libtbb-dev libsimdjson-dev" in said
    assert "runs on Linux only" in configure(root, tmp_path / "b", "-DCMAKE_SYSTEM_NAME=FreeBSD")[1]


@pytest.mark.skipif(not shutil.which("nvcc"), reason="there is no CUDA toolkit")
def test_a_toolkit_that_refuses_the_compiler_is_left_out(root, tmp_path):
    status, said = configure(root, tmp_path, env=os.environ | {"CUDAHOSTCXX": "/bin/false"})
    assert (status, "building without CUDA" in said) == (0, True)


@pytest.mark.skipif(not shutil.which("nvcc"), reason="there is no CUDA toolkit")
def test_a_gpu_that_the_toolkit_does_not_know_stops_nothing(root, tmp_path):
    newest = max(map(int, re.findall(r"\d+", run("nvcc", "--list-gpu-code"))))
    status, said = configure(root, tmp_path, "-GNinja", "-DCMAKE_CUDA_ARCHITECTURES=990")
    assert (status, f"sm_{newest} stands in for it" in said) == (0, True)
    codes = set(re.findall(r",code=(\w+)", (tmp_path / "build.ninja").read_text()))
    assert codes == {f"sm_{newest}", f"compute_{newest}"}
    status, said = configure(root, tmp_path, "-DCMAKE_CUDA_ARCHITECTURES=10")
    assert (status, "building without CUDA" in said) == (0, True)
