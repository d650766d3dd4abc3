"""The plugin host: discovery, hook calls, and checks of their arguments and results."""
