"""Draw graphs as rectangles joined by straight horizontal and vertical lines."""
