"""Real browsers with the real extension and host, for the tests, the benchmark and the picture."""
