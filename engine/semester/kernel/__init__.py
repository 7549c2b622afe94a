"""The compiled search state, and the flat tables that it reads."""
