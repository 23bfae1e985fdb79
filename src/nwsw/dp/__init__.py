"""The Python core: plain dynamic programming, whose exact answers every kernel must give.

Read `fill` first, then `table` and `traceback`. A "table" is the dynamic programming matrix, and a
"letter" is a base, a residue or a character of text.
"""
