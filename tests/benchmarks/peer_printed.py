"""Prints the optimum of Smith's programme as printed, solved in one piece by HiGHS."""

import sys

import rtpdesk
from tests.studies.rtp.plain import plain_optimum

print(plain_optimum(rtpdesk.load(sys.argv[1])))
