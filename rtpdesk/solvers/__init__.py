"""Numerics: arrays in, arrays out. No Qt, files or wording."""
