"""The embedding JSON, which docs/manual/formats.md defines."""
