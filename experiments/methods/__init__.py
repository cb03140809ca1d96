"""What a study can run: schedgap's methods, and users' functions and commands."""
