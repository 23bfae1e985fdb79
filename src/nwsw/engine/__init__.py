"""Runs a chunk of pairs on the compiled kernels, or on the Python core where it must."""

from nwsw.engine.kernels import COMPILED, REFERENCE, kernel_name
from nwsw.engine.linear import DEFAULT_MEMORY, Engine, PruningHints

__all__ = ["COMPILED", "DEFAULT_MEMORY", "REFERENCE", "Engine", "PruningHints", "kernel_name"]
