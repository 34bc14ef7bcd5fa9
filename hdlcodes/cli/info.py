"""``hdlcodes info``"""

import click

from hdlcodes.cli.code_options import code_options, json_option, load
from hdlcodes.cli.console import print_json, print_table
from hdlcodes.codes.description import describe
from hdlcodes.codes.request import CodeRequest


@click.command("info")
@code_options
@json_option
def command(request: CodeRequest, as_json: bool) -> None:
    """Show a code's parameters and matrices."""
    description = describe(load(request))
    if as_json:
        print_json(description)
    else:
        print_table(None, description.items())
