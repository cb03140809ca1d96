"""The search that `gap` and `unrelated` share."""
