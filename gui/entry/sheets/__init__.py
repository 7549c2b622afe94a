"""What each table shows and how it reads what is typed, free of widgets."""
