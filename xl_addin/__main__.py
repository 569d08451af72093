"""`python -m brakepct.xl_addin`, for where pip's scripts are not on the PATH or may not run."""

import sys

from brakepct.xl_addin.cli import main

if __name__ == "__main__":
    sys.exit(main())
