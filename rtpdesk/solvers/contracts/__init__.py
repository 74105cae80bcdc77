"""Tan and Varaiya (1990, 1991): interruptible contracts that maximise welfare, and their prices."""
