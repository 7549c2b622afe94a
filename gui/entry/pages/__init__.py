"""The steps from an empty window to a school that can be generated."""
