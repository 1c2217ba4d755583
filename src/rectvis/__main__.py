"""`python -m rectvis`."""

from rectvis.cli import command

if __name__ == "__main__":
    command()
