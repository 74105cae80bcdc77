"""Day-ahead convex hull prices and schedules, with ramps, reserve and a network."""
