"""Everything for a course: worksheets, their marking, each cell's arithmetic, and the views."""
