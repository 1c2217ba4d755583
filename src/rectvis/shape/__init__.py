"""From an embedding to a shape, or to a witness that it has none."""
