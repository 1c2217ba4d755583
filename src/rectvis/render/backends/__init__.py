"""One module for each file format that a scene is written in."""
