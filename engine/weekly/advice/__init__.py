"""What the window asks about a weekly timetable: cards, prices of drops, chains of swaps and cover."""
