"""From stored runs to measures, tests, tables and plots."""
