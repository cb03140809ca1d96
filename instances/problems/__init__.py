"""The six problems as frozen data classes."""
