"""Measuring a model against a reference."""
