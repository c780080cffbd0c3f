"""The personal dictionary: its file, and what is learned."""
