"""Finding, reading and writing a girder's block: its input tables, each under a title such as Supports or Loads."""
