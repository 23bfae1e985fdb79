"""Runs a chunk of pairs on the compiled kernels, or on the Python core where it must."""

from nwsw.engine.kernels import COMPILED, REFERENCE, kernel_name
from nwsw.engine.ordinary import DEFAULT_MEMORY, Demands, Engine

__all__ = ["COMPILED", "DEFAULT_MEMORY", "REFERENCE", "Demands", "Engine", "kernel_name"]
