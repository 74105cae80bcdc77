"""Ito, Takeda and Namerikawa: convex hull prices with demand response, each period standing alone."""
