"""Output for programs. A format is a template over the columns, which one writer fills."""
