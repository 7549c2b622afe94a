"""The Horarium window."""
