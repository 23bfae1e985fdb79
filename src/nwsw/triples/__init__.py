"""Three sequences at once: their alignment, and its views."""
