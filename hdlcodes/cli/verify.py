"""``hdlcodes verify``."""

from dataclasses import asdict
from pathlib import Path

import click

from hdlcodes.cli.code_options import json_option
from hdlcodes.cli.console import print_json, print_line
from hdlcodes.verify import VerificationError, Verified, verify


@click.command("verify")
@click.argument("folder", metavar="DIR", type=click.Path(path_type=Path))
@json_option
def command(folder: Path, as_json: bool) -> None:
    """Read exported files back from disk, and prove them against the code in their manifest.

    DIR is a folder that 'generate' wrote, or one manifest. What cannot be proved is simulated, and
    reported as simulated. A failure exits 1, with an input that shows it.

    \b
    Examples:
      hdlcodes verify build/secded_64
      hdlcodes verify rtl/ecc.json --json
    """
    try:
        results = verify(folder)
    except VerificationError as error:
        _print(error.results, as_json)
        raise
    _print(results, as_json)


def _print(results: list[Verified], as_json: bool) -> None:
    if as_json:
        print_json([asdict(result) for result in results])
        return
    for result in results:
        covered = "" if result.status == "failed" else f": {result.detail}"
        print_line(f"{result.file}: {result.status}{covered}")
        if result.reason:
            print_line(f"  not proved: {result.reason}")
