"""Reads the models of other tools. Each reader lists what it could not carry over."""
