"""The studies. Each turns a project and its settings into a Result."""
