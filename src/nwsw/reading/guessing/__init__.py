"""Every guess about a table, or about text without headers. Each has an example of its use."""
