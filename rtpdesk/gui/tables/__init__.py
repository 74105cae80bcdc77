"""Editable tables on Qt's model-view classes."""
