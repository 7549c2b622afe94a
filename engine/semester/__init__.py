"""University terms as ITC2019 states them: date patterns, distribution rules and student sectioning."""
