"""Runs the README and the tutorial as they stand, and compares what they print."""

import os
import re
import shlex
import subprocess
import sys

import pytest


def blocks(path, languages):
    return re.findall(rf"```({languages})\n(.*?)```", path.read_text(), re.DOTALL)


def check_page(path, build, folder):
    """A console block has its output under each command, and a Python block in its comments."""
    script, expected = [], []
    for language, code in blocks(path, "console|python"):
        if language == "python":
            script.append(shlex.join([sys.executable, "-c", code]))
            expected += re.findall(r"  # prints: (.*)", code)
        else:
            script += re.findall(r"^\$ (.*)", code, re.MULTILINE)
            expected += [line for line in code.splitlines() if not line.startswith("$ ")]
    environment = os.environ | {"PATH": f"{build}:{os.environ['PATH']}"}
    printed = subprocess.check_output(
        ["bash", "-ec", "\n".join(script)],
        cwd=folder,
        env=environment,
        stdin=subprocess.DEVNULL,
        text=True,
    )
    assert printed.split() == " ".join(expected).split()


def test_the_readme(root, build, tmp_path):
    check_page(root / "README.md", build, tmp_path)
    assert blocks(root / "README.md", "cpp") == [
        ("cpp", (root / "examples/arrays.cpp").read_text())
    ]


@pytest.mark.slow
def test_the_tutorial(root, build, tmp_path):
    check_page(root / "docs/tutorial.md", build, tmp_path)
