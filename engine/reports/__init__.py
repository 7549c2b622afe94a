"""Timetables to hand out, as data that a workbook, a web page and a printer all draw alike."""
