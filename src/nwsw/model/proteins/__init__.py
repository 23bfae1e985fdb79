"""What the differences between two DNA sequences do to the target's proteins.

`_kernel/proteins/` is the compiled twin.
"""
