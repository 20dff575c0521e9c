import os
import re
import subprocess

import pytest


def run(*command, **options):
    return subprocess.run(command, check=True, stdout=subprocess.PIPE, text=True, **options).stdout


def run_outside_program(root, folder, option):
    run(
        "cmake",
        "-S",
        root / "tests/package",
        "-B",
        folder,
        "-G",
        "Ninja",
        option,
        "-DSUFSYNC_CUDA=OFF",
    )
    run("cmake", "--build", folder, "--parallel", str(os.cpu_count()))
    return run(folder / "outside", cwd=folder)


def test_the_installed_package_works_after_a_move(root, build, tmp_path):
    run("cmake", "--install", build, "--prefix", tmp_path / "first")
    prefix = (tmp_path / "first").rename(tmp_path / "moved")
    folder = tmp_path / "outside"
    assert run_outside_program(root, folder, f"-DCMAKE_PREFIX_PATH={prefix}") == "5 3 1 0 4 2 3\n"
    assert run(prefix / "bin/sufsync", "sa", folder / "banana.sfx", "0") == "5\n"


@pytest.mark.slow
def test_add_subdirectory(root, tmp_path):
    assert run_outside_program(root, tmp_path, f"-DSUFSYNC_SOURCE={root}") == "5 3 1 0 4 2 3\n"


def test_wide_objects_share_no_function_with_the_rest(build):
    """The linker may keep any copy of a shared function, even one that an old CPU cannot run."""
    objects = list(build.glob("simd/CMakeFiles/sufsync_*.dir/routines.cpp.o"))
    assert objects
    for path in objects:
        namespace = "::" + path.parent.stem.removeprefix("sufsync_") + "::"
        functions = re.findall(r" [TW] (.*)", run("nm", "--demangle", path))
        assert functions
        assert [name for name in functions if namespace not in name] == []
