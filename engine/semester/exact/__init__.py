"""The integer model, and the methods, bounds and explanations built on it."""
