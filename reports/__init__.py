"""What people look at: plans, charts and pages."""
