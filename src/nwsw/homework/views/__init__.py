"""A table in each form in which it is shown or saved."""
