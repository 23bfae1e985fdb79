"""From options and records to a stream of results. Start with `plan`, and then `pipeline`."""
