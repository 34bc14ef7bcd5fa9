"""Writing results, so that a failure leaves earlier files as they were."""

import os
import shutil
import tempfile
from collections.abc import Mapping
from pathlib import Path

from hdlcodes.errors import InputError


def require_folder(folder: Path) -> None:
    """Refuse, before any long work, a folder that cannot be made or written."""
    nearest = next(path for path in (folder, *folder.absolute().parents) if path.exists())
    if not nearest.is_dir():
        raise InputError(f"cannot write into {folder}: {nearest.name} is a file, not a folder")
    if not os.access(nearest, os.W_OK | os.X_OK):
        raise InputError(f"cannot write into {folder}: permission denied")


def output_folder(output: str | os.PathLike[str] | None, name: str) -> Path:
    """The folder to write into, by default ``build/NAME``, if it can be written."""
    folder = Path("build", name) if output is None else Path(output)
    require_folder(folder)
    return folder


def write_files(folder: Path, files: Mapping[str, str | bytes]) -> list[Path]:
    """Write all of `files` into `folder`, or none of them, and return their paths."""
    require_folder(folder)
    for name in files:
        if (folder / name).is_dir():
            raise InputError(f"cannot write {folder / name}: it is a folder")
    folder.mkdir(parents=True, exist_ok=True)
    staging = Path(tempfile.mkdtemp(prefix=".hdlcodes-", dir=folder))
    try:
        for name, content in files.items():
            (staging / name).write_bytes(content.encode() if isinstance(content, str) else content)
        # Renaming needs no space, so a full disk has failed by now.
        for name in files:
            (staging / name).replace(folder / name)
    finally:
        shutil.rmtree(staging, ignore_errors=True)
    return [folder / name for name in files]


def write_file(path: Path, content: str | bytes) -> None:
    write_files(path.parent, {path.name: content})
