"""Who checks: schedules, certificates and brute force, with no solver code."""
