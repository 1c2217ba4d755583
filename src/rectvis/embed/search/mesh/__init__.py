"""The search's kernel: a planarization with a shape, and the moves that improve it."""
