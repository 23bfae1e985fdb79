"""Runs a batch of sequence pairs on the C++ kernels, or in Python if no kernel can."""

from nwsw.engine.kernels import COMPILED, REFERENCE, kernel_name
from nwsw.engine.linear import DEFAULT_MEMORY, Engine, PruningHints

__all__ = ["COMPILED", "DEFAULT_MEMORY", "REFERENCE", "Engine", "PruningHints", "kernel_name"]
