"""Entry point behind ./wavelens. Kept free of new syntax so that an old Python can say that it is too old."""

import sys

if __name__ == "__main__":
    if sys.version_info[:2] < (3, 10):  # noqa: UP036
        sys.exit("wavelens: Python 3.10 or newer is needed, but " + sys.executable + " is " + sys.version.split()[0])

    from launcher import cli

    sys.exit(cli.main(sys.argv[1:]))
