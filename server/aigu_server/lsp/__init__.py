"""The Language Server Protocol: the only part of Aigu that knows it."""
