"""Human-readable output, for terminals and as SVG. These modules only lay out results."""
