"""Annealing of a planarization that carries a shape with absolute directions."""
