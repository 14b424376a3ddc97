"""The numerical plate analyses, each declared as a `Method` so that it has a calc sheet like any other."""
