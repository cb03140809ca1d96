"""The parts that the published algorithms share."""
