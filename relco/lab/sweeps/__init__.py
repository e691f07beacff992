"""Solving many polytopes, on local processes or a Dask cluster, into a file that can be resumed."""
