"""Optimal global alignment of three sequences (`nwsw triple`), and its output formats."""
