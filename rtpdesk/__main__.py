import sys

from rtpdesk.cli import main

sys.exit(main())
