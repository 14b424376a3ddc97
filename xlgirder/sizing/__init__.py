"""Searches for the sizes with which a panel passes the checks of a given method."""
