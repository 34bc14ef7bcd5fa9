"""``python -m hdlcodes`` is the ``hdlcodes`` command."""

import sys

from hdlcodes.cli.main import main

if __name__ == "__main__":
    sys.exit(main())
