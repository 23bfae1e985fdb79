"""The core: dynamic programming in plain Python. Every kernel must give its exact answer.

Read `fill` first, then `table` and `traceback`.
"""
