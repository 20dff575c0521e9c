"""Seeded texts of any size, for the benchmarks and the tests."""

import random
from collections.abc import Callable, Iterator


def dna(size: int, seed: int = 1) -> bytes:
    return random.Random(seed).randbytes(size).translate(b"ACGT" * 64)


def repeated(unit: bytes, size: int) -> bytes:
    return (unit * (size // len(unit) + 1))[:size]


def fibonacci(size: int) -> bytes:
    a, b = b"a", b"ab"
    while len(b) < size:
        a, b = b, b + a
    return b[:size]


# The first two are the yardsticks of the rest.
HARD_TEXTS: dict[str, Callable[[int], bytes]] = {
    "random DNA": dna,
    "random bytes": lambda size: random.Random(1).randbytes(size),
    "one letter": lambda size: b"N" * size,
    "period 3": lambda size: repeated(b"CAG", size),
    "period 50": lambda size: repeated(dna(50), size),
    "tandem repeats": lambda size: b"".join(dna(20, i) * 25 for i in range(size // 500)),
    "Fibonacci": fibonacci,
    "two copies": lambda size: dna(size // 2) * 2,
}


def chromosomes(size: int) -> Iterator[bytes]:
    """Random DNA in stretches of up to 128 M, each with a run of millions of N."""
    for number, start in enumerate(range(0, size, 1 << 27)):
        stretch = bytearray(dna(min(1 << 27, size - start), number))
        gap = len(stretch) // (20 + number)
        stretch[gap : 2 * gap] = b"N" * gap
        yield bytes(stretch)


def haplotypes(size: int, length: int = 4_000_000) -> Iterator[bytes]:
    """Each copies one of the last 64, and takes a substitution for every 10,000 letters."""
    rng = random.Random(1)
    recent = [dna(length)]
    for start in range(0, size, length):
        child = bytearray(rng.choice(recent))
        for at in rng.sample(range(length), length // 10_000):
            child[at] = rng.choice(b"ACGT")
        recent = [*recent[-63:], bytes(child)]
        yield recent[-1][: size - start]
