"""Suffix array queries and pattern search, from an index a fraction of the arrays' size."""

from ._core import Error, __version__
from ._index import Index
from ._results import Followers, Frequent, Passage, Record

__all__ = ["Error", "Followers", "Frequent", "Index", "Passage", "Record", "__version__"]
