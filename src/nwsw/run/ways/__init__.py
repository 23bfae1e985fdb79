"""The former home of `transforms`."""
