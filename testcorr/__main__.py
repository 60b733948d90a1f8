"""``python -m testcorr`` is the command ``testcorr``."""

import sys

from testcorr.report.command import main

if __name__ == "__main__":
    sys.exit(main())
