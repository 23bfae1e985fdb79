"""The former home of `plan_for`."""

from nwsw.cli.align import plan_for

__all__ = ["plan_for"]
