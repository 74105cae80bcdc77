"""Smith (1993): least-cost supply and curtailment over weighted days, and the prices that go with it."""
