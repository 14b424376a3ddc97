"""Writing a folder of calc sheets from a checked schedule, and reading edited sheets back into a schedule."""
