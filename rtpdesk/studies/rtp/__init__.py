"""Real-time prices: Smith (1993)."""
