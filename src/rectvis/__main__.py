"""`python -m rectvis`."""

import sys

from rectvis.cli import main

if __name__ == "__main__":
    sys.exit(main())
