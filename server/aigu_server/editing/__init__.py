"""An open document and the rules of typing in it, with no protocol."""
