"""One reader and writer a format. `registry` lists them and is the way in."""
