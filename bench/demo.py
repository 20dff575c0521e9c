"""`./run demo`: indexes each text, and races the index against plain arrays."""

import subprocess
import sys
from pathlib import Path

from measure import info, race, table

QUERIES = 10_000_000


def show(build: Path, text: Path) -> None:
    index = build / "demo.sfx"
    print(f"\n==> Indexing {text}", flush=True)
    subprocess.run([build / "sufsync", "build", text, "--format=bytes", "-o", index], check=True)
    n = info(build, index)["n"]
    if not 0 < n < 2**31:
        print("The plain arrays that check the answers take from 1 to 2^31 - 1 symbols.")
        return
    print("==> Building plain arrays with libdivsufsort, and asking both", flush=True)
    figures = race(build, "queries", text, index, f"queries={QUERIES}", "rounds=3", "backends=auto")
    rows = [["", "MiB", "bits a symbol", "SA, ns", "ISA, ns"]]
    for name, row in figures.items():
        label = "plain arrays" if name == "plain" else "sufsync"
        cells = (row["bits"] * n / 2**23, row["bits"], row["sa"], row["isa"])
        rows.append([label, *(f"{cell:.1f}" for cell in cells)])
    print(f"\n{table(rows)}\n")
    print(f"{QUERIES:,} random queries of each kind, on one thread. All were right.")


def main() -> None:
    build, *texts = map(Path, sys.argv[1:])
    try:
        for text in texts:
            show(build, text)
    except subprocess.CalledProcessError as error:
        sys.exit(error.returncode)
    print(f"\nNext, try: {build}/sufsync sa {build}/demo.sfx --range 0:5")


if __name__ == "__main__":
    main()
