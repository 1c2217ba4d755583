"""Mermaid's flowcharts, state diagrams and entity relationship diagrams."""
