"""Choosing between a word's spellings from its context."""
