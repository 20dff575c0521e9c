"""Part of the lint: a folder includes only its own files and those of the folders before it.

It also checks that only the command names its flags.
"""

import re
import sys
from pathlib import Path

# docs/contributing.md says what each holds. A file belongs to the longest of these that it lies in.
LAYERS = """
    include
    kernels/base kernels/bits kernels/search kernels/sync kernels/groups kernels/walk kernels/lcp
    kernels/thrust
    simd/interface simd/lanes simd/scan simd/sync simd/walk simd/search simd
    host/base host/file host/sort host/text
    host/input/stream host/input/compression host/input/formats host/input
    host/device host/bits host/sync_set host/lcp
    host/layouts/common host/layouts/sync host/layouts/groups host/layouts/walk host/layouts
    host/index host/access host/search host/rewrite host/jobs host/construct host/check
    host/paper host/cli host/python
""".split()

# Neither layout knows the other.
APART = [{"host/layouts/walk", f"host/layouts/{name}"} for name in ("sync", "groups")]


# The command and the Python package stand on the public API, as a user's program does.
CLIENTS = {"host/cli", "host/python"}
FOR_CLIENTS = {"host/base", "host/file", "host/input/compression"}

# A flag in a string that is not an argument of flag_or.
FLAG = re.compile(r'^(?!.*(?://|flag_or\())[^"\n]*"(?:[^\n]*?[ "(])?(--[a-z][a-z-]+)', re.MULTILINE)


def layer_of(path):
    return max((name for name in LAYERS if path.startswith(name + "/")), key=len, default=None)


def faults(root):
    for top in ("include", "kernels", "simd", "host"):
        for file in sorted((root / top).rglob("*.[ch]pp")):
            path = file.relative_to(root).as_posix()
            own = layer_of(path)
            if own is None:
                yield f"{path} is in no layer"
                continue
            if own in CLIENTS and re.search(r"\bindex_?\.data\(\)", file.read_text()):
                yield f"{path} may not call Index::data"
            if own != "host/cli" and (flag := FLAG.search(file.read_text())):
                yield f"{path} names the flag {flag[1]}; option_name and flag_or serve every user"
            for included in re.findall(r'#include "(.*)"', file.read_text()):
                other = layer_of(included)
                later = other is None or LAYERS.index(other) > LAYERS.index(own)
                is_private = own in CLIENTS and other not in {own, *FOR_CLIENTS}
                if later or is_private or {own, other} in APART:
                    yield f"{path} may not include {included}"


if __name__ == "__main__":
    sys.exit("\n".join(faults(Path(__file__).parent.parent)) or None)
