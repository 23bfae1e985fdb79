"""The command-line interface. `process` is the entry point; `commands` lists the commands."""

from nwsw.cli.process import main, run

__all__ = ["main", "run"]
