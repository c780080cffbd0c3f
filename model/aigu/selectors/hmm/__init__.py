"""The hidden Markov model: the tagger, and the `hmm` engine."""
