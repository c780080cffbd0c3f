"""Turning the corpus's sentences into examples of what people type."""
