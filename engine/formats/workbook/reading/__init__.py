"""Builds a school from the tables found in a file, by itself or on top of an open project."""
