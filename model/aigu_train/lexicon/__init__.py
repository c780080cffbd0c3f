"""What is counted about each word: its spellings, its language and its neighbours."""
