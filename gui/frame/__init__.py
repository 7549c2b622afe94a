"""The furniture of the main window: menus, side bar, banner, and opening and saving files."""
