"""`./run gpu-report`: copies the tables of the GPU kit's report into docs/benchmarks.md."""

import re
import sys
from pathlib import Path

from measure import rewrite

NO_GPU = "**no GPU**"


def sections_of(text: str) -> dict[str, str]:
    found = re.findall(r"<!-- (gpu_\w+) -->\n(.*?)\n<!-- /\1 -->", text, re.DOTALL)
    return {name: content.strip() for name, content in found}


def copy_tables(report: Path, page: Path) -> list[str]:
    """Returns the sections that it has rewritten. It writes nothing if it refuses the report."""
    text = report.read_text(encoding="utf-8-sig", errors="replace")
    tables, old = sections_of(text), sections_of(page.read_text())
    machine = tables.pop("gpu_machine", None)
    if machine is None:
        raise ValueError("it is not a report of the GPU kit's check")
    if not text.rstrip().endswith("No part failed."):
        raise ValueError("its check failed or did not finish, so its figures are not to be trusted")
    if not tables:
        raise ValueError("it has no figures; those come from the parts queries and builds")
    if NO_GPU in machine and any("The GPU is" in old.get(name, "") for name in tables):
        raise ValueError(f"it is from a machine with no GPU, and {page} has a GPU's figures")
    for name, content in tables.items():
        rewrite(page, name, f"{machine}\n\n{content}")
    return list(tables)


def main() -> None:
    report, page = map(Path, sys.argv[1:])
    try:
        print(f"{page}: rewrote {' and '.join(copy_tables(report, page))}")
    except (OSError, ValueError) as error:
        sys.exit(f"run: {report}: {getattr(error, 'strerror', error)}")


if __name__ == "__main__":
    main()
