"""Writing workbooks: calc sheets, the comparison of methods, and the tables and styles that they share."""
