"""The subcommands of `aigu`, each imported only when it runs."""
