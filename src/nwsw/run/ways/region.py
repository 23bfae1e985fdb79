"""The former home of `chosen_region`."""

from nwsw.run.transforms import chosen_region

__all__ = ["chosen_region"]
