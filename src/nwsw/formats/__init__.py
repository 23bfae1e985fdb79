"""Output for programs: a file per format. Each turns results into pieces of text."""
