"""The C++ extension for alignment and output rows. Only `nwsw.engine` imports it."""
