"""Label markup, fonts, and the room that text needs."""
