"""Setting Aigu up in each editor and browser, checking that, and undoing it."""
