"""Draws charts with Qt, on screen or off."""
