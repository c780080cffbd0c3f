"""The parts of scripts/release.py. They need only the standard library, on any system."""
