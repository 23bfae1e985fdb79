"""Turns options and input records into a stream of results. Read `plan` first, then `pipeline`."""
