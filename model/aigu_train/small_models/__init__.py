"""The tagger, the guesser and its judge, and the fitting that small perceptrons share."""
