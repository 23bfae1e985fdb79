"""Aligned FASTA: two records for each alignment, free overhangs included."""

from nwsw.formats.format import OutputFormat
from nwsw.formats.writer import Writer

_RECORDS = "><query><query_remark>\n<query_lines>><target><target_remark>\n<target_lines>"

FASTA = OutputFormat(lambda stream, plan: Writer([_RECORDS], plan).write_all(stream))
