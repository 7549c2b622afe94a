"""The linear face of the primitives: an integer model whose optimum is the best timetable."""
