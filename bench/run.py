"""`./run bench`: makes the texts, runs the races, and redraws docs/benchmarks.md."""

import argparse
import re
import subprocess
import sys
from importlib import import_module
from pathlib import Path

from measure import rewrite
from workspace import Bench

# The module that holds each section. They are imported late, so that --help needs nothing built.
SECTIONS = {
    name: f"{topic}_sections"
    for topic, names in {
        "build": "builds hard large reading threads opening scans",
        "pangenome": "pangenomes many_files streaming",
        "query": "queries levels compact batches cliffs lengths counts backends",
        "search": "search dna_count prefixes python",
        "genome": "mems short_mems extract tally mismatches read_filter",
        "edit": "guides guide_copies genes",
        "sharing": "mums windows cover",
        "corpus": "tokens dedup frequent fold documents",
        "shard": "shards shard_dedup shard_search infini_gram contexts",
        "lcp": "lcp repeats",
    }.items()
    for name in names.split()
}

PAGE = Path("docs/benchmarks.md")


def machine() -> str:
    facts = dict(re.findall(r"(.+?):\s+(.*)", subprocess.getoutput("LC_ALL=C lscpu")))
    cpu = ", ".join(
        f"{key} {facts[key]}" for key in ("CPU family", "Model", "L3 cache") if key in facts
    )
    cores = subprocess.getoutput("nproc")
    compiler = subprocess.getoutput("c++ --version").splitlines()[0]
    return f"{facts.get('Model name', 'Unknown CPU')} ({cpu}), {cores} cores; {compiler}."


def main() -> None:
    parser = argparse.ArgumentParser(prog="./run bench", description=__doc__)
    parser.add_argument("sections", nargs="*", help=f"any of: {' '.join(SECTIONS)} (default: all)")
    parser.add_argument("--texts", nargs="+", help="only these texts; the page is left as it is")
    parser.add_argument("--rounds", type=int, default=5, help="runs to take the median of")
    parser.add_argument("--build", type=Path, default=Path("build/bench"), help="the programs")
    parser.add_argument("--corpus", type=Path, default=Path("build/corpus"), help="the texts")
    parser.add_argument("--cache", type=Path, default=Path("build/cache"), help="the indexes")
    arguments = parser.parse_args()
    if unknown := set(arguments.sections) - set(SECTIONS):
        parser.error(f"no section named {unknown.pop()}")

    arguments.cache.mkdir(parents=True, exist_ok=True)
    bench = Bench(
        arguments.build, arguments.corpus, arguments.cache, arguments.rounds, arguments.texts
    )
    for name in arguments.sections or SECTIONS:
        print(f"==> {name}", file=sys.stderr)
        content = getattr(import_module(SECTIONS[name]), name)(bench)
        if name != "streaming":  # Its builds are too long to repeat.
            content += f"\n\nRounds: {bench.rounds}."
        print(content, end="\n\n", flush=True)
        if not arguments.texts:
            rewrite(PAGE, name, content)
            rewrite(PAGE, "machine", machine())


if __name__ == "__main__":
    main()
