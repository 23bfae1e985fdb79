"""Warnings about results that are optimal, but that a user could easily misread.

`table` lists them, `checks` decides whether each holds, and `monitor` runs the checks during a run.
The command line prints a warning as a `note:`, and the Python API issues a `UserWarning`.
"""
