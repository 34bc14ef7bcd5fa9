"""Run the command line inside the test's own process."""

import io
import json
import sys
from contextlib import redirect_stderr, redirect_stdout
from typing import NamedTuple
from unittest import mock

from hdlcodes.cli.main import main


class Result(NamedTuple):
    status: int
    stdout: str
    stderr: str


def hdlcodes(*arguments, stdin=""):
    """The exit status and output of ``hdlcodes ARGUMENTS``."""
    data = stdin.encode() if isinstance(stdin, str) else stdin
    stdout, stderr = io.StringIO(), io.StringIO()
    with (
        mock.patch.object(sys, "stdin", io.TextIOWrapper(io.BytesIO(data), encoding="utf-8")),
        redirect_stdout(stdout),
        redirect_stderr(stderr),
    ):
        status = main([str(argument) for argument in arguments])
    return Result(status, stdout.getvalue(), stderr.getvalue())


def output(*arguments, stdin=""):
    """The stdout of a command that must succeed."""
    result = hdlcodes(*arguments, stdin=stdin)
    assert result.status == 0, result.stderr
    return result.stdout


def json_output(*arguments, stdin=""):
    """What a command that must succeed prints with ``--json``."""
    return json.loads(output(*arguments, "--json", stdin=stdin))


def refusal(*arguments, stdin=""):
    """The one error line of a command that must exit 2 with nothing on stdout."""
    result = hdlcodes(*arguments, stdin=stdin)
    assert (result.status, result.stdout) == (2, ""), result
    errors = [line for line in result.stderr.splitlines() if line.startswith("error: ")]
    assert len(errors) == 1, result.stderr
    return errors[0]
