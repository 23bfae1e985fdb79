"""What the public functions in `nwsw.api` need between a Python caller and a run."""
