"""The texts and indexes that the races share. Each is made once a run."""

import subprocess
from collections.abc import Callable, Iterable
from dataclasses import dataclass, field
from pathlib import Path

from measure import Figures, Word, info, race

REPETITIVE = ["humans", "releases"]
BYTE_TEXTS = [*REPETITIVE, "dna", "english", "source", "aligned"]
TEXTS = [*BYTE_TEXTS, "tokens"]


def symbol_bytes(name: str) -> int:
    return 2 if name == "tokens" else 1


@dataclass
class Bench:
    build: Path
    corpus: Path
    cache: Path
    rounds: int
    only: list[str] | None
    built: set[Path] = field(default_factory=set)

    def texts(self, names: Iterable[str]) -> list[str]:
        return [name for name in names if not self.only or name in self.only]

    def text(self, name: str) -> Path:
        path = self.corpus / (name if "." in name else f"{name}.txt")
        if not path.exists():
            subprocess.run(["bench/corpus.sh", self.corpus, name], check=True)
        return path

    def size(self, name: str) -> int:
        return self.text(name).stat().st_size // symbol_bytes(name)

    def made_text(self, name: str, make: Callable[[], bytes]) -> str:
        path = self.corpus / f"{name}.txt"
        if not path.exists():
            self.corpus.mkdir(parents=True, exist_ok=True)
            path.with_suffix(".part").write_bytes(make())
            path.with_suffix(".part").rename(path)
        return name

    def index_path(self, name: str, flags: str) -> Path:
        return self.cache / f"{name}{flags.replace(' ', '')}.sfx"

    def build_command(self, name: str, flags: str) -> list[Word]:
        """The index is the last word."""
        index = self.index_path(name, flags)
        self.built.add(index)
        words = ["build", "--quiet", "--threads=2", *flags.split()]
        words += ["--format=u16"] if symbol_bytes(name) == 2 else []
        return [self.build / "sufsync", *words, self.text(name), "-o", index]

    def index(self, name: str, flags: str = "") -> Path:
        known = set(self.built)
        command = self.build_command(name, flags)
        if command[-1] not in known:
            subprocess.run(command, check=True)
        return Path(command[-1])

    def arrays(self, name: str, flags: str = "") -> Path:
        """An index of the two arrays alone."""
        return self.index(name, f"{flags} --no-fast-search")

    def command(self, *words: Word) -> list[Word]:
        """A query command, on one thread."""
        return [self.build / "sufsync", *words, "--threads=1"]

    def label(self, name: str, flags: str = "") -> str:
        has_arrays = self.index_path(name, f"{flags} --no-fast-search") in self.built
        facts = info(self.build, (self.arrays if has_arrays else self.index)(name, flags))
        knobs = ["tau", "levels"] if facts["layout"] == "sync" else ["stride"]
        chosen = ", ".join(f"{knob} {facts[knob]}" for knob in knobs if knob not in flags)
        return name + (f" `{flags}`" if flags else "") + (f": {chosen}" if chosen else "")

    def race(self, mode: str, name: str, *words: Word) -> Figures:
        keys = (f"cache={self.cache}", f"rounds={self.rounds}", f"width={symbol_bytes(name)}")
        return race(self.build, mode, self.text(name), *keys, *words)
