"""Gives a builder documents that Python holds."""

import datetime
import decimal
import operator
import os
import uuid
from collections.abc import Iterable, Mapping
from typing import Any

from . import _core
from ._convert import is_bytes, symbols


def name_bytes(name: Any) -> bytes | None:
    if name is None or isinstance(name, bytes):
        return name
    if isinstance(name, decimal.Decimal):
        name = format(name, "f")
    elif isinstance(name, datetime.date | datetime.time):
        name = name.isoformat()
    elif isinstance(name, uuid.UUID | float):
        name = str(name)
    return os.fsencode(name if isinstance(name, str) else str(operator.index(name)))


def add_document(builder: _core.Builder, document: Any, name: Any) -> None:
    if isinstance(document, str):
        builder.add_text(document.encode(), name_bytes(name))
    elif is_bytes(document):
        builder.add_bytes(bytes(document), name_bytes(name))
    elif hasattr(document, "__len__"):
        builder.add_symbols(symbols(document), name_bytes(name))
    else:
        raise TypeError(f"it must be bytes, a str or whole numbers, not {type(document).__name__}")


def joined(items: Iterable[Any]) -> Any:
    """The strings of a list as one. A list of anything else stays a list."""
    present = [item for item in items if item is not None]
    return "\n".join(present) if all(isinstance(item, str) for item in present) else present


def field_of(row: Any, field: str, joins: bool = False) -> Any:
    """As in JSONL, a.b is a nested field unless a field has that name. None if it is missing."""
    if isinstance(row, list | tuple):
        number, _, rest = field.partition(".")
        if not (number.isascii() and number.isdigit()):
            found = [text_of(field_of(item, field, True)) for item in row]
            has_field = any(item is not None for item in found)
            return joined(found) if has_field or not row else None
        item = row[int(number)] if int(number) < len(row) else None
        return field_of(item, rest, joins) if rest else item
    if not isinstance(row, Mapping):
        return row if joins and isinstance(row, str) else None
    if field in row:
        return row[field]
    dots = (at for at, letter in enumerate(field) if letter == "." and field[:at] in row)
    return next((field_of(row[field[:at]], field[at + 1 :], joins) for at in dots), None)


def text_of(value: Any) -> Any:
    """A list of strings is their lines. An empty list is too, since it cannot say what it is."""
    is_list = isinstance(value, list | tuple)
    return joined(value) if is_list and all(isinstance(v, str | None) for v in value) else value


def add_documents(
    builder: _core.Builder,
    documents: Iterable[Any],
    names: Iterable[Any] | None,
    options: dict[str, Any],
) -> None:
    if isinstance(documents, str | Mapping) or is_bytes(documents):
        raise TypeError(
            f"documents must be an iterable of them, not one {type(documents).__name__}"
        )
    if isinstance(names, str | bytes):
        raise TypeError("names must be an iterable of them, not one name")
    ended = object()
    given = None if names is None else iter(names)
    for number, document in enumerate(documents):
        name = None if given is None else next(given, ended)
        if name is ended:
            raise ValueError(f"there are {number} names, and more documents")
        if isinstance(document, Mapping):
            name = field_of(document, options["name_field"]) if given is None else name
            document = text_of(field_of(document, options["field"]))
            if document is None:
                raise ValueError(f"document {number} has nothing in its field {options['field']!r}")
        try:
            add_document(builder, document, name)
        except _core.Error:
            raise
        except (TypeError, ValueError) as error:
            kind = TypeError if isinstance(error, TypeError) else ValueError
            raise kind(f"document {number}: {error}") from None
    if given is not None and next(given, ended) is not ended:
        raise ValueError("there are more names than documents")
