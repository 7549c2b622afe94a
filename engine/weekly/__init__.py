"""Lessons on a grid of days and periods: schools, curricula and exams."""
