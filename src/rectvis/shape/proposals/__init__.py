"""Other shapes for the same embedding. Each keeps to the allowed directions."""
