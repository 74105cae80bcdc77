"""One view that shows the result of any study."""
