"""What can be found: the tuned searches and the published algorithms."""
