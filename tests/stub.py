"""Prints the stub of sufsync._core, from the signatures of the built module.

`./run stub` writes it to host/python/sufsync/_core.pyi, and a test checks that it is current.
"""

import re
import subprocess
import sys
import tempfile
from pathlib import Path

HEADER = """# Made by `./run stub` from the functions in host/python/. Do not edit it.
# mypy: disable-error-code="type-arg,overload-cannot-match"
"""


def with_bytes(arguments):
    """pybind11 takes bytes for a string too, and any sequence for a vector."""
    arguments = re.sub(r"\bstr\b(?!, typing.Any)", "str | bytes", arguments[0])
    return arguments.replace("list[", "typing.Sequence[")


def stub():
    with tempfile.TemporaryDirectory() as folder:
        command = ["pybind11_stubgen", "--exit-code", "--numpy-array-use-type-var", "-o", folder]
        subprocess.run([sys.executable, "-m", *command, "sufsync._core"], check=True)
        text = (Path(folder) / "sufsync/_core.pyi").read_text()
    text = re.sub(r" +@staticmethod\n +def _pybind11_conduit.*\n +\.\.\.\n", "", text)
    text = re.sub(r"typing.Annotated\[(list\[int\]), pybind11_stubgen[^]]*\]", r"\1", text)
    text = re.sub(r"__version__: str = .*", "__version__: str", text)
    text = re.sub(r"(__all__|import pybind11_stubgen).*\n", "", text)
    return HEADER + re.sub(r"\(.*\) ->", with_bytes, text).replace(":\n        ...", ": ...")


if __name__ == "__main__":
    print(stub(), end="")
