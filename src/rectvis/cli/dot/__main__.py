"""`python -m rectvis.cli.dot` is `rectvis-dot`."""

from rectvis.cli.dot import command

command()
