"""Letters, tokens, sentences and addresses: what needs no model."""
