"""Suffix array queries and pattern search, from an index a fraction of the arrays' size."""

from ._core import Error
from ._index import Index, Record

__all__ = ["Error", "Index", "Record"]
