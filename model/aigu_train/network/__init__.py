"""The network: its inputs, its training, and the close calls fitted after it."""
