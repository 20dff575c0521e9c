import os
import subprocess
from pathlib import Path

import pytest

ROOT = Path(__file__).parent.parent


def pytest_addoption(parser):
    parser.addoption("--slow", action="store_true", help="run the long tests too")


def pytest_collection_modifyitems(config, items):
    if not config.getoption("--slow"):
        items[:] = [item for item in items if not item.get_closest_marker("slow")]


class Command:
    """The sufsync command, run in a scratch folder."""

    def __init__(self, path):
        self.path = path

    def run(self, *words, stdin=b"", **options):
        command = [self.path, *map(str, words)]
        options["input" if isinstance(stdin, bytes) else "stdin"] = stdin
        return subprocess.run(command, capture_output=True, **options)

    def measure(self, *words, **options):
        """The result, and the peak resident bytes."""
        # Through GNU time, since a child of this process would start with its peak.
        result = Command("time").run("-qf%M", self.path, *words, **options)
        return result, int(result.stderr.split()[-1]) << 10

    def __call__(self, *words, **options):
        result = self.run(*words, **options)
        assert result.returncode == 0, result.stderr
        return result.stdout

    def numbers(self, *words, **options):
        return [int(word) for word in self(*words, **options).split()]

    def error(self, *words, status=1, **options):
        """The one line of a failure."""
        result = self.run(*words, **options)
        assert (result.returncode, result.stdout) == (status, b""), result.stderr
        assert result.stderr.count(b"\n") == 1, result.stderr
        return result.stderr.decode(errors="replace")

    def index(self, text, *flags, name="text.txt"):
        Path(name).write_bytes(text)
        self("build", name, "-o", "text.sfx", *flags)
        return "text.sfx"


@pytest.fixture(scope="session")
def root():
    return ROOT


@pytest.fixture(scope="session")
def build():
    return Path(os.environ.get("SUFSYNC_BUILD", ROOT / "build/test")).resolve()


@pytest.fixture
def cli(build, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    return Command(build / "sufsync")


@pytest.fixture
def example(cli):
    return cli.index(b"abbabaabba")


@pytest.fixture(scope="session")
def suffix_array():
    return lambda text: sorted(range(len(text)), key=lambda i: text[i:])
