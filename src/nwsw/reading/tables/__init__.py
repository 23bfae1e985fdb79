"""Reading of sequences from tables: CSV, TSV and .xlsx workbooks."""
