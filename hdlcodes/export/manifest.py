"""The manifest: which code the files of a run hold, how they were built, and how checked."""

import json
from collections.abc import Mapping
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
    blocks = _earlier_blocks(path, description) | dict(entries)
    return (
        json.dumps({"format": MANIFEST_FORMAT, "code": description, "blocks": blocks}, indent=2)
        + "\n"
    )


def _earlier_blocks(path: Path, description: Mapping[str, Any]) -> dict[str, Any]:
    if not path.is_file():
        return {}
    try:
        earlier = read_manifest(path)
    except InputError as error:
        raise InputError(
            f"{path} would be overwritten, and is no manifest that this version reads ({error}). "
            "Choose another --name or folder"
        ) from None
    blocks = earlier.get("blocks")
    if earlier["code"] != description or not isinstance(blocks, dict):
        return {}
    return {
        name: entry
        for name, entry in blocks.items()
        if isinstance(entry, dict) and (path.parent / str(entry.get("file"))).is_file()
    }
