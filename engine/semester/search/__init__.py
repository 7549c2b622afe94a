"""The heuristics, and the default method that combines them."""
