"""The README's examples, run as they stand. Their comments say what they print."""

import os
import re
import subprocess
import sys


def blocks(root, language):
    return re.findall(rf"```{language}\n(.*?)```", (root / "README.md").read_text(), re.DOTALL)


def check(command, code, folder, **options):
    printed = subprocess.run(
        [*command, code], cwd=folder, capture_output=True, text=True, **options
    )
    assert printed.returncode == 0, printed.stderr
    assert printed.stdout.split() == " ".join(re.findall(r"  # (.*)", code)).split()


def test_shell_examples(root, build, tmp_path):
    examples = [code for code in blocks(root, "sh") if "sufsync build" in code]
    assert examples
    for code in examples:
        check(["bash", "-ec"], code, tmp_path, env={"PATH": f"{build}:{os.environ['PATH']}"})


def test_python_example(root, tmp_path):
    (code,) = blocks(root, "python")
    check([sys.executable, "-c"], code, tmp_path)


def test_the_cpp_example_is_the_outside_program(root):
    assert blocks(root, "cpp") == [(root / "tests/package/main.cpp").read_text()]
