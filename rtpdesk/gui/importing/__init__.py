"""The dialog that brings a table or a time series in from a file."""
