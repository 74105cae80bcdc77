"""The command line."""

from rtpdesk.cli.commands import main

__all__ = ["main"]
