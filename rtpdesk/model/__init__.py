"""The tables of a project, their declarations and their validation."""
