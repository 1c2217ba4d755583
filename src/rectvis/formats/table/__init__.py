"""Edge lists, as plain text or CSV."""
