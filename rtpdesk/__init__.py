"""Design electricity prices and service contracts."""
