"""Reasons why no timetable exists, and remedies, in the school's own words."""
