"""The compiled inner loops of the heuristics. Each runs over one `Walk`, without the GIL."""
