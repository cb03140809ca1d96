"""The relaxation into one knapsack per agent, which `gap` and `unrelated` share."""
