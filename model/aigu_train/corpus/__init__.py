"""Reading the training texts, and judging what they get wrong."""
