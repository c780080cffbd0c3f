"""Corpus reading, training and evaluation. Internal: use `aigu train` and `aigu eval`."""
