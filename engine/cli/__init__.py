"""The program `horarium-cli`."""
