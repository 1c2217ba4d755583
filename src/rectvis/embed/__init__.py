"""From a graph to an embedding."""
