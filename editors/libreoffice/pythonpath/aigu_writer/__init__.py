"""Aigu for LibreOffice Writer: a client of `aigu/field`, where each paragraph is a field.

It runs in LibreOffice's own Python, which may be 3.8 and has only the standard library.
"""
