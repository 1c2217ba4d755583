"""Pendant trees: peeled off before a shape is chosen, and put back afterwards."""
