"""What stands beside the grids: problems, quality, and suggestions."""
