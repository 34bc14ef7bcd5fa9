"""What a run finds in its folder: files that it must not replace, and files that it outdates."""

import warnings
from collections.abc import Iterable, Iterator, Mapping
from pathlib import Path
from typing import Any

from hdlcodes.codes.description import read_manifest
from hdlcodes.errors import InputError, InputWarning
from hdlcodes.export.fusesoc import CORE_TEMPLATES
from hdlcodes.export.testbench import testbench_names
from hdlcodes.phrases import listing

_MARK = b"made by hdlcodes"
_MARKED_BYTES = 1024
# Files of the whole code, and not of one block.
_SHARED_ENDINGS = (".c", ".h", *CORE_TEMPLATES)
# A testbench's vector files carry no mark.
_VECTOR_ENDINGS = testbench_names("")[1:]
_WAY_OUT = "Choose another --name or folder"


class EarlierRun:
    """The `code` of the manifest at `path`, if any, and its `blocks` that are still on disk."""

    def __init__(self, path: Path) -> None:
        self._path, self._folder = path, path.parent
        self.code: dict[str, Any] | None = None
        self.blocks: dict[str, Any] = {}
        if not path.is_file():
            return
        try:
            manifest = read_manifest(path)
        except InputError as error:
            raise InputError(
                f"{path} would be overwritten, and is no manifest that this version reads "
                f"({error}). {_WAY_OUT}"
            ) from None
        self.code = manifest["code"]
        self.blocks = {
            name: entry
            for name, entry in _entries(manifest).items()
            if (self._folder / str(entry.get("file"))).is_file()
        }

    def require_replaceable(self, names: Iterable[str]) -> None:
        """Refuse to write over a user's own file, or one of a run under another name."""
        others = dict(self._files_of_other_runs())
        for name in names:
            path = self._folder / name
            if name in others and path.is_file():
                raise InputError(f"{path} belongs to {others[name]}. {_WAY_OUT}")
            if path.is_file() and not _is_generated(path):
                raise InputError(
                    f"{path} would be overwritten, and hdlcodes did not make it. {_WAY_OUT}"
                )

    def warn_of_changes(self, manifest: Mapping[str, Any], written: Iterable[str]) -> None:
        """Point out what `manifest`, now in place of the earlier one, no longer vouches for."""
        if self.code is None:
            return
        blocks, recoded = manifest["blocks"], self.code != manifest["code"]
        if recoded:
            _warn(f"{self._path} was of another code, which this one has replaced")
        names = _files(self.blocks) - _files(blocks)
        if recoded or _options(self.blocks) != _options(blocks):
            shared = (self._folder / (self._path.stem + ending) for ending in _SHARED_ENDINGS)
            names |= {path.name for path in shared if path.is_file() and _is_generated(path)}
        if left := sorted(name for name in names - set(written) if (self._folder / name).is_file()):
            _warn(
                f"an earlier run left {listing(left)} in {self._folder}, which may not match the "
                "new files. Generate them again, or delete them"
            )

    def _files_of_other_runs(self) -> Iterator[tuple[str, str]]:
        # Only where one name starts the other can their files have the same name.
        own = self._path.stem
        for path in sorted(self._folder.glob("*.json")):
            if path.stem.startswith(f"{own}_") or own.startswith(f"{path.stem}_"):
                try:
                    yield from ((name, path.name) for name in _files(_entries(read_manifest(path))))
                except InputError:
                    continue


def _is_generated(path: Path) -> bool:
    if path.name.endswith(_VECTOR_ENDINGS):
        return True
    with path.open("rb") as file:
        return _MARK in file.read(_MARKED_BYTES).lower()


def _entries(manifest: Mapping[str, Any]) -> dict[str, Any]:
    blocks = manifest.get("blocks")
    items = blocks.items() if isinstance(blocks, dict) else ()
    return {name: entry for name, entry in items if isinstance(entry, dict)}


def _files(blocks: Mapping[str, Any]) -> set[str]:
    lists = (entry.get("files") for entry in blocks.values())
    return {str(name) for names in lists if isinstance(names, list) for name in names}


def _options(blocks: Mapping[str, Any]) -> dict[str, Any]:
    return {name: entry["options"] for name, entry in blocks.items() if entry.get("options")}


def _warn(message: str) -> None:
    warnings.warn(message, InputWarning, stacklevel=4)
