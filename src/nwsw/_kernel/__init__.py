"""The compiled kernels. Only `nwsw.engine` imports them."""
