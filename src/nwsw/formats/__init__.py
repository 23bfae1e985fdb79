"""Machine-readable output formats. Most are templates of named fields, which `Writer` fills."""
