"""Studies that run another study several times."""
