"""Runs the README, the manual and the tutorials as they stand, and compares what they print."""

import os
import re
import shlex
import subprocess
import sys
from pathlib import Path

import pytest

ROOT = Path(__file__).parent.parent.parent
TUTORIALS = ["pangenome", "strains", "reads", "corpus"]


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
    environment = os.environ | {"PATH": f"{build}:{os.environ['PATH']}", "SUFSYNC": str(ROOT)}
    printed = subprocess.check_output(
        ["bash", "-ec", "\n".join(script)],
        cwd=folder,
        env=environment,
        stdin=subprocess.DEVNULL,
        text=True,
    )
    assert printed.split() == " ".join(expected).split()


def test_the_readmes_program_is_the_example_that_is_built(root):
    assert blocks(root / "README.md", "cpp") == [
        ("cpp", (root / "examples/arrays.cpp").read_text())
    ]


@pytest.mark.parametrize("pages", ["commands patterns sharing corpora", "shards"])
def test_the_commands(root, build, tmp_path, pages):
    for page in pages.split():
        check_page(root / f"docs/{page}.md", build, tmp_path)


def test_links_lead_to_headings(root):
    for page in [root / "README.md", *root.glob("docs/**/*.md")]:
        for path, anchor in re.findall(r"\]\((?!http)([^)#]*)#?([^)]*)\)", page.read_text()):
            target = page.parent / path if path else page
            assert target.exists(), (page, path)
            if anchor:
                headings = re.findall(r"^#+ (.*)", target.read_text().lower(), re.MULTILINE)
                anchors = [re.sub(r"[^\w -]", "", one).replace(" ", "-") for one in headings]
                assert anchor in anchors, (page, path, anchor)


@pytest.mark.slow
@pytest.mark.parametrize(
    "page", ["README.md", *(f"docs/tutorials/{name}.md" for name in TUTORIALS)]
)
def test_the_pages_that_download_real_data(root, build, tmp_path, page):
    check_page(root / page, build, tmp_path)
