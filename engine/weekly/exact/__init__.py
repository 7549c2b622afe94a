"""Integer models, lower bounds, and reasons why no timetable exists. See docs/proofs.md."""
