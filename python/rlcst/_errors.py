"""The package's exceptions, and which of them stands for each status of the library."""

import errno
import os
from typing import NoReturn


class Error(Exception):
    """A failure for which Python has no exception of its own."""


class InputError(Error, ValueError):
    """Sequence data is malformed, or past a stated limit."""


class FormatError(Error):
    """A file is no index, is damaged, or was written by a later release."""


class UnsupportedError(Error):
    """This kind of index cannot answer the question."""


class InputWarning(UserWarning):
    """Something in the input was accepted, but may be a mistake."""


for _each in (Error, InputError, FormatError, UnsupportedError, InputWarning):
    _each.__module__ = "rlcst"

_IO = 4
_BY_STATUS: dict[int, type[Exception]] = {
    2: ValueError,
    3: MemoryError,
    5: InputError,
    6: InputError,
    7: FormatError,
    8: FormatError,
    9: FormatError,
    10: UnsupportedError,
}


def fail(status: int, message: str) -> NoReturn:
    """Raise for an rlcst_error. The extension module calls this."""
    if status != _IO:
        raise _BY_STATUS.get(status, Error)(message)
    # The message quotes the system's words for the cause, from which OSError gets its subclass.
    quoted = [code for code in errno.errorcode if os.strerror(code).lower() in message.lower()]
    if quoted:
        raise OSError(max(quoted, key=lambda code: len(os.strerror(code))), message)
    raise OSError(message)
