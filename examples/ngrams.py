"""An n-gram model of any order over tokens, and a check for text that the corpus holds."""

import numpy
import sufsync

words = "the cat sat on the mat and the cat ran".split()
vocabulary, tokens = numpy.unique(words, return_inverse=True)
index = sufsync.Index.build(tokens)


def encode(text: str) -> list[int]:
    return [list(vocabulary).index(word) for word in text.split()]


symbols, counts = index.next(encode("ran the"), backoff=True)
print(vocabulary[symbols], counts)  # prints: ['cat' 'mat'] [2 1]

matches = index.mems(encode("mat the cat sat on cat"), min_length=3)
print(matches[["begin", "end"]])  # prints: [(1, 5)]
