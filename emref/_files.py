"""Read small text files, and write files whole or not at all."""

import codecs
import os
import uuid
from pathlib import Path

from emref._errors import InputError


def read_text(path: Path) -> str:
    """A file in UTF-8, or in UTF-16 with its byte-order mark."""
    try:
        data = path.read_bytes()
        is_wide = data.startswith((codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE))
        return data.decode("utf-16" if is_wide else "utf-8-sig")
    except OSError as error:
        raise InputError(f"cannot read {path}: {error.strerror}") from None
    except UnicodeDecodeError:
        raise InputError(f"{path} is not UTF-8 text: save it as UTF-8") from None


def make_folder(folder: Path) -> None:
    """Create `folder`, or say why not: call it before long work that will be written there."""
    try:
        folder.mkdir(parents=True, exist_ok=True)
    except OSError as error:
        reason = "it is a file" if folder.is_file() else error.strerror
        raise InputError(f"cannot use {folder} as a folder: {reason}") from None


def write_atomically(path: Path, content: str | bytes) -> None:
    """Replace `path` in one step, so that a reader sees the old content or the new."""
    make_folder(path.parent)
    data = content.encode() if isinstance(content, str) else content
    draft = path.parent / f".{uuid.uuid4().hex}.tmp"
    try:
        if path.exists() and not path.is_file():  # a device or a pipe must not be replaced
            path.write_bytes(data)
            return
        with draft.open("wb") as stream:
            stream.write(data)
            stream.flush()
            os.fsync(stream.fileno())
        draft.replace(path)
    except OSError as error:
        raise InputError(f"cannot write {path}: {error.strerror}") from None
    finally:
        draft.unlink(missing_ok=True)
