"""Horarium's engine: timetabling without a window."""
