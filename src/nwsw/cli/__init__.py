"""The command line: options in, exit status out. Start with `process`, and then `commands`."""

from nwsw.cli.process import main, run

__all__ = ["main", "run"]
