"""Turns a school into the sheets of the plain workbook."""
