"""One heuristic a file, all over the same kernel."""
