"""Runs the benchmark's programs, and formats what they report."""

import json
import os
import subprocess
import time
from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import Path
from statistics import median, quantiles
from typing import Any

Word = str | Path
Figures = dict[str, dict[str, float]]


@dataclass
class Cost:
    seconds: float
    peak_bytes: float


def cost_of(command: Sequence[Word], output: Path = Path(os.devnull)) -> Cost:
    """Wall time and peak resident memory of a whole command."""
    start = time.perf_counter()
    # Through GNU time, since a child of this process would start with its peak.
    with output.open("wb") as file:
        result = subprocess.run(["time", "-f%M", *command], stdout=file, stderr=subprocess.PIPE)
    if result.returncode != 0:
        raise RuntimeError(f"{command[0]} failed: {result.stderr.decode(errors='replace')}")
    return Cost(time.perf_counter() - start, int(result.stderr.split()[-1]) * 1024)


def median_cost(costs: Sequence[Cost]) -> Cost:
    return Cost(median(c.seconds for c in costs), median(c.peak_bytes for c in costs))


def spread(low: float, middle: float, high: float, decimals: int = 1) -> str:
    return f"{middle:.{decimals}f} ({low:.{decimals}f}-{high:.{decimals}f})"


def paired_ratio(above: Sequence[float], below: Sequence[float], decimals: int = 1) -> str:
    """The median and the quartiles of the ratios of times that were taken in turns."""
    ratios = [a / b for a, b in zip(above, below, strict=True)]
    low, middle, high = quantiles(ratios, method="inclusive") if ratios[1:] else ratios * 3
    return spread(low, middle, high, decimals)


def in_turns(
    commands: Sequence[Sequence[Word]], rounds: int, outputs: Sequence[Path] = ()
) -> list[list[float]]:
    """Each command's seconds in each round."""
    files = outputs or [Path(os.devnull)] * len(commands)
    runs = [[cost.seconds for cost in map(cost_of, commands, files)] for _ in range(rounds)]
    return [list(seconds) for seconds in zip(*runs, strict=True)]


def rewrite(page: Path, section: str, content: str) -> None:
    """Replaces what stands between a section's two comments."""
    start, end = f"<!-- {section} -->\n", f"<!-- /{section} -->"
    before, found, rest = page.read_text().partition(start)
    if not found:
        raise RuntimeError(f"{page} has no section {section}")
    page.write_text(before + start + content + "\n" + end + rest.partition(end)[2])


def output_of(*command: Word) -> str:
    return subprocess.run(command, stdout=subprocess.PIPE, text=True, check=True).stdout


def race(build: Path, *words: Word) -> Figures:
    """The figures that bench/race.cpp reports, by name."""
    rows = map(json.loads, output_of(build / "race", *words).splitlines())
    return {row.pop("name"): row for row in rows}


def info(build: Path, index: Path) -> Any:
    return json.loads(output_of(build / "sufsync", "info", "--json", "--no-check", index))


def table(rows: Sequence[Sequence[str]]) -> str:
    """Markdown that also reads well as it is. The first row is the header."""
    widths = [max(len(row[i]) for row in rows) for i in range(len(rows[0]))]
    rule = ["-" * widths[0], *("-" * (width - 1) + ":" for width in widths[1:])]
    lines = []
    for row in (rows[0], rule, *rows[1:]):
        cells = [row[0].ljust(widths[0]), *map(str.rjust, row[1:], widths[1:])]
        lines.append("| " + " | ".join(cells) + " |")
    return "\n".join(lines)
