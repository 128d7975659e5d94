"""The rows of the table of speeds. Each module has `rows(client, quick)`."""

# Its NumPy calls the same OpenBLAS as the engine.
DEBIAN_PYTHON = "/usr/bin/python3"
