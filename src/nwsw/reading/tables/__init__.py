"""Lists of sequences in CSV, TSV and workbooks."""
