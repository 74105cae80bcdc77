import sys

from rtpdesk.cli import main

if __name__ == "__main__":
    sys.exit(main())
