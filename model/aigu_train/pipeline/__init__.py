"""The order of the work, and going on where it stopped."""
