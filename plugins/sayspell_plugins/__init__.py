"""The built-in plugins. Each loads through the `sayspell` entry-point group."""
