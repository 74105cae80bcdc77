"""Time series, as system operators publish them."""
