"""Studies: plans, the runner and statistics."""
