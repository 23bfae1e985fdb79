"""Every option, declared once in the file of its group, and what cannot go together."""
