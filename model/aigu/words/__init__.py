"""What is known of a word before its context is read."""
