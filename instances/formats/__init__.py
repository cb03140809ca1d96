"""One reader per file layout; `instances/reading.py` chooses among them."""
