"""Runs tasks in reusable processes, here or on a Dask cluster."""
