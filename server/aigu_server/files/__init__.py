"""Restoring files: encodings, streaming, safe writes, diffs and repair."""
