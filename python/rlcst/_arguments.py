"""Turns what callers pass into what the extension module takes."""

import operator
import os
from collections.abc import Iterable, Mapping
from typing import Any, SupportsIndex, TypeAlias

import numpy as np
from numpy.typing import ArrayLike, NDArray

Letters: TypeAlias = str | bytes | bytearray | memoryview
Path: TypeAlias = str | bytes | os.PathLike[str] | os.PathLike[bytes]
Names: TypeAlias = str | Iterable[str]
Integers: TypeAlias = NDArray[np.int64]

LARGEST = 2**63 - 1
ALPHABETS = ("auto", "dna", "literal", "bytes")


def is_letters(value: object) -> bool:
    return isinstance(value, (str, bytes, bytearray, memoryview))


def encode(name: str) -> bytes:
    """A name as the library has it. Bytes that are not UTF-8 survive the way to str and back."""
    if not isinstance(name, str):
        raise TypeError(f"a name must be a str, not {type(name).__name__}")
    if "\0" in name:
        raise ValueError("a name cannot hold a NUL")
    return name.encode("utf-8", "surrogateescape")


def listed(names: Names) -> list[str]:
    return [names] if isinstance(names, str) else list(names)


def encode_all(names: Names | None) -> list[bytes] | None:
    return None if names is None else [encode(name) for name in listed(names)]


def encode_path(path: Path | None) -> bytes | None:
    return None if path is None else os.fsencode(path)


def decode_letters(letters: bytes) -> str:
    return letters.decode("ascii", "surrogateescape")


def choice(what: str, value: str | None, choices: tuple[str, ...]) -> int | None:
    """The value of a C enum, whose names are `choices`."""
    if value is not None and value not in choices:
        raise ValueError(f"{what} must be one of {', '.join(choices)}, not {value!r}")
    return None if value is None else choices.index(value)


def below(what: str, value: SupportsIndex, limit: int) -> int:
    number = operator.index(value)
    if not 0 <= number < limit:
        raise IndexError(f"{what} must be from 0 to {limit - 1}")
    return number


def natural(what: str, value: SupportsIndex) -> int:
    number = operator.index(value)
    if not 0 <= number <= LARGEST:
        raise ValueError(f"{what} must be from 0 to {LARGEST}")
    return number


def integers(values: ArrayLike) -> Integers:
    """A contiguous int64 array, which is the one given if that is one already."""
    array = np.asarray(values)
    if array.dtype != np.int64 and array.size:
        # NumPy makes floats or objects of a list with a huge integer in it.
        huge = array.dtype.kind in "uf" or isinstance(array.flat[0], int)
        if huge and (int(array.max()) > LARGEST or int(array.min()) < -LARGEST):
            raise IndexError("an integer is out of range")
        if array.dtype.kind not in "iu":
            raise TypeError(f"expected integers, not {array.dtype}")
    ready = array.dtype == np.int64 and array.flags.c_contiguous and array.flags.aligned
    return array if ready else np.array(array, np.int64, order="C")


def objects(values: Iterable[Any]) -> NDArray[Any]:
    """An array of objects with one dimension, even if they are tuples."""
    return np.fromiter(values, object)


def named(values: Mapping[str, Any] | Iterable[Any]) -> tuple[list[Any] | None, list[Any]]:
    """The names, if there are any, and the values of a mapping, of pairs, or of plain values."""
    if isinstance(values, Mapping):
        return list(values), list(values.values())
    items = values.tolist() if isinstance(values, np.ndarray) else list(values)
    if items and isinstance(items[0], tuple):
        return [name for name, _ in items], [value for _, value in items]
    return None, items
