"""Real LibreOffice Writer with the real extension, for the tests and the benchmark."""
