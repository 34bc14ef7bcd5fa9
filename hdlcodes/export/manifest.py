"""The manifest: which code the files of a run hold, how they were built, and how checked."""

import json
from collections.abc import Iterable, Mapping
from dataclasses import asdict
from pathlib import Path
from typing import Any

from hdlcodes.blocks import Design, Subject
from hdlcodes.codes.description import MANIFEST_FORMAT, describe, read_manifest
from hdlcodes.errors import InputError
from hdlcodes.export.hdl import exported_ports


def block_entry(design: Design, files: list[str], checks: Mapping[str, str]) -> dict[str, Any]:
    """`files` has the block's HDL first. `checks` says what was "proved" and what "simulated"."""
    block, cost = design.block, design.block.cost()
    return {
        "module": design.module,
        "file": files[0],
        "files": files,
        "latency": block.latency,
        "clocked": block.clocked,
        "options": design.kind.keywords(design.options),
        "ports": {
            port.name: {"direction": port.direction, "width": len(port.value)}
            for port in exported_ports(block)
        },
        **({"decoder": block.decoder} if hasattr(block, "decoder") else {}),
        "cost": cost and asdict(cost),
        "checks": dict(checks),
    }


def manifest_text(code: Subject, entries: Mapping[str, Any], path: Path) -> str:
    """The manifest for `path`. It keeps the blocks that earlier runs on this code left there."""
    description = json.loads(json.dumps(describe(code)))
    earlier_code, earlier_blocks = _earlier_run(path)
    blocks = (earlier_blocks if earlier_code == description else {}) | dict(entries)
    manifest = {"format": MANIFEST_FORMAT, "code": description, "blocks": blocks}
    return json.dumps(manifest, indent=2) + "\n"


def outdated_files(manifest: Mapping[str, Any], path: Path, shared: Iterable[str]) -> list[str]:
    """The files of earlier runs that `manifest` no longer vouches for, once it is put at `path`.

    `shared` names those that belong to the code, and not to one block.
    """
    earlier_code, earlier_blocks = _earlier_run(path)
    names = _files(earlier_blocks) - _files(manifest["blocks"])
    if earlier_code not in (None, manifest["code"]):
        names.update(shared)
    return sorted(name for name in names if (path.parent / name).is_file())


def _files(blocks: Mapping[str, Any]) -> set[str]:
    lists = (entry.get("files") for entry in blocks.values())
    return {str(name) for names in lists if isinstance(names, list) for name in names}


def _earlier_run(path: Path) -> tuple[dict[str, Any] | None, dict[str, Any]]:
    """The code of the manifest at `path`, and those of its blocks that are still there."""
    if not path.is_file():
        return None, {}
    try:
        earlier = read_manifest(path)
    except InputError as error:
        raise InputError(
            f"{path} would be overwritten, and is no manifest that this version reads ({error}). "
            "Choose another --name or folder"
        ) from None
    blocks = earlier.get("blocks")
    return earlier["code"], {
        name: entry
        for name, entry in (blocks.items() if isinstance(blocks, dict) else ())
        if isinstance(entry, dict) and (path.parent / str(entry.get("file"))).is_file()
    }
