"""Finds what a school's own spreadsheets say, and restates it as rows of the plain workbook.

Every restated value keeps the place of its cell, so that any later question can name it.
"""
