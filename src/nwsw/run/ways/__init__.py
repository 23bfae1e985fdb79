"""The ways to derive what is aligned from a record, a file for each. `placing` lists them."""
