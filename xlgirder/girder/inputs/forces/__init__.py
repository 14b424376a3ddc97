"""Reading a table of shears and moments: its load cases, and the supports, hinges and loads that they reveal."""
