"""The window: table editors, study pages and workers."""
