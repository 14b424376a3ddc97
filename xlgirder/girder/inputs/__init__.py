"""Reading a girder's model and forces from what a user gives: titled input tables, or a table of forces."""
