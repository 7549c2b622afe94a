"""The compiled face of the primitives, and the moves that search makes on it."""
