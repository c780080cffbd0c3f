"""The language server and the command line. Internal: use the `aigu` command."""

VERSION = "0.2.0"
