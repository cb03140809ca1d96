"""A report as tables, plots and files for people to read."""
