"""The output formats of a DP table: terminal, CSV, Markdown, LaTeX, HTML and SVG."""
