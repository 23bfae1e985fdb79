"""`--format summary`: a line for each alignment, as text or as a map."""
