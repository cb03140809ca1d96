"""Runs search and proof together and returns a result."""
