"""Runs a chunk of pairs on the compiled kernels, or on the Python core where it must."""

from nwsw.engine.aligner import DEFAULT_MEMORY, NO_RIVALS, Engine, Job, Rivalry
from nwsw.engine.kernels import COMPILED, REFERENCE, kernel_name

__all__ = [
    "COMPILED",
    "DEFAULT_MEMORY",
    "NO_RIVALS",
    "REFERENCE",
    "Engine",
    "Job",
    "Rivalry",
    "kernel_name",
]
