"""The suffix array, its inverse and the LCP array, as NumPy arrays."""

import numpy
import sufsync

index = sufsync.Index.build(b"banana", lcp=True)
ranks = numpy.arange(len(index))
print(index.sa(ranks))  # prints: [5 3 1 0 4 2]
print(index.isa(index.sa(ranks)))  # prints: [0 1 2 3 4 5]
print(index.lcp(ranks))  # prints: [0 1 3 0 0 2]
