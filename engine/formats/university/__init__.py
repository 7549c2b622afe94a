"""University problems on a weekly grid: curricula, enrolments and exams."""
