"""Reading and checking a schedule, which is a user's table with a row for each web panel or each of its load cases."""
