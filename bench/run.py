"""`./run bench`: makes the texts, runs the races, and redraws docs/benchmarks.md."""

import argparse
import re
import subprocess
import sys
from pathlib import Path

from build_sections import builds, hard, large, opening, reading, scans, threads
from corpus_sections import dedup, documents, tokens
from genome_sections import extract, mems, mismatches, read_filter, tally
from lcp_sections import lcp, repeats
from measure import rewrite
from pangenome_sections import pangenomes, streaming
from query_sections import backends, batches, cliffs, compact, counts, lengths, levels, queries
from search_sections import dna_count, prefixes, python, search
from workspace import Bench

SECTIONS = {
    section.__name__: section
    for section in (
        *(builds, pangenomes, streaming, hard, large, reading, threads, opening, scans),
        *(queries, levels, compact, batches, cliffs, lengths, counts, backends),
        *(search, dna_count, mems, extract, tally, mismatches, read_filter),
        *(tokens, dedup, documents, lcp, repeats, prefixes, python),
    )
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
        content = SECTIONS[name](bench)
        content += f"\n\nRounds: {bench.rounds}."
        print(content, end="\n\n", flush=True)
        if not arguments.texts:
            rewrite(PAGE, name, content)
            rewrite(PAGE, "machine", machine())


if __name__ == "__main__":
    main()
