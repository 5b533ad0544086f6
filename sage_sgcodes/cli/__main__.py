"""``python -m sage_sgcodes.cli`` is the ``sgcodes`` command."""

import sys

from ._main import main

if __name__ == "__main__":  # a search worker imports this module again
    sys.exit(main())
