"""The former home of `Transforms`."""

from nwsw.run.transforms import Transforms

__all__ = ["Transforms"]
