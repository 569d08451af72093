"""Why a command could not be carried out."""

from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path


class SetupError(Exception):
    """The message names the cause and the way forward."""


@contextmanager
def trying_to(verb: str, path: Path) -> Iterator[None]:
    """Word a failure of the file system. Windows reports a file in use as a lack of permission."""
    try:
        yield
    except OSError as error:
        hint = " If Excel is open, close it and try again." * isinstance(error, PermissionError)
        raise SetupError(f"Could not {verb} {path}: {error.strerror or error}.{hint}") from None
