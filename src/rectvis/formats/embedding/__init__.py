"""The embedding JSON, which docs/formats.md defines."""
