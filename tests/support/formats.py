"""Writers and readers that several tests use."""

import struct
from pathlib import Path

import numpy as np


def rows(output):
    """The lines of a command's output, with spaces for its tabs."""
    return [" ".join(line.split("\t")) for line in output.decode().splitlines()]


def write_megatron(stem, documents, dtype="<u2", code=8):
    """Each document is a list of sequences."""
    sequences = [np.array(sequence, dtype) for document in documents for sequence in document]
    Path(f"{stem}.bin").write_bytes(b"".join(map(bytes, sequences)))
    firsts = np.cumsum([0, *map(len, documents)], dtype="<i8")
    table = b"MMIDIDX\0\0" + struct.pack("<QBQQ", 1, code, len(sequences), len(firsts))
    table += bytes(np.array([len(one) for one in sequences], "<i4"))
    table += bytes(np.cumsum([0, *(one.nbytes for one in sequences)], dtype="<i8")[:-1])
    Path(f"{stem}.idx").write_bytes(table + bytes(firsts))


def write_datatrove(path, documents, dtype="<u2"):
    Path(path).write_bytes(b"".join(bytes(np.array(tokens, dtype)) for tokens in documents))
    Path(f"{path}.index").write_bytes(bytes(np.cumsum([*map(len, documents)], dtype="<u8")))
    Path(f"{path}.metadata").write_text(f"gpt2|{np.dtype(dtype).itemsize}\n9\n9 T")
